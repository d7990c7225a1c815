# Writes embedded.cc, which holds PAGE_FILES (under PAGE) and EXAMPLE_FILES. See embedded.h.

function(embed path file)
  file(READ "${file}" bytes HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  set(entries "${entries}      {R\"(${path})\", \"${bytes}\"sv},\n" PARENT_SCOPE)
endfunction()

foreach(file IN LISTS PAGE_FILES)
  file(RELATIVE_PATH name "${PAGE}" "${file}")
  embed("/${name}" "${file}")
endforeach()
foreach(file IN LISTS EXAMPLE_FILES)
  cmake_path(GET file FILENAME name)
  embed("/examples/${name}" "${file}")
endforeach()

file(WRITE embedded.cc "#include \"server/http/embedded.h\"

std::span<const ringsynth::http::EmbeddedFile> ringsynth::http::EmbeddedFiles() {
  using std::string_view_literals::operator\"\"sv;
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}
")
