#pragma once

#include "scenarios/document/node.hpp"

namespace shoptwin {

/// Whose text it is. What the program has stored holds whole tables, and must open however large it is.
enum class Author { user, program };

/// The one document in UTF-8 text, with aliases and `<<` resolved. A key given twice is noted as an error; bad syntax
/// and passing a limit throw an InputError.
Node read_yaml(const std::string& text, const Source& source, Problems& problems, Author author = Author::user);

}  // namespace shoptwin
