# Writes OUTPUT, a source file that defines FUNCTION, which HEADER declares, with the contents of FILES.
set(body "")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" hex HEX)
  string(LENGTH "${hex}" digits)
  math(EXPR length "${digits} / 2")
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND body "  if (name == \"${name}\") return {\"${escaped}\", ${length}};\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <stdexcept>\n\n#include \"${HEADER}\"\n\n"
  "std::string_view ${FUNCTION}(std::string_view name) {\n${body}"
  "  throw std::logic_error(\"no such embedded file\");\n}\n")
