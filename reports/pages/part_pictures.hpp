#pragma once

#include "reports/sheets/pack.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

/// The values for picture.html: the finished part alone, from the side that shows most of its features.
Json part_picture(const geometry::Model& model);

/// The values for picture.html: the finished part as it is clamped, with the features of this setup marked.
Json setup_picture(const SetupView& view);

}  // namespace shoptwin
