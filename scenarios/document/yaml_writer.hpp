#pragma once

#include "scenarios/document/node.hpp"

namespace shoptwin {

/// A map as a YAML document that reads back as the same values, whatever file it is put in.
std::string yaml_document(const Node& root);

/// Any value on one line.
std::string yaml_line(const Node& node);

}  // namespace shoptwin
