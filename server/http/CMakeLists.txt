find_package(GnuTLS REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_library(MICROHTTPD microhttpd REQUIRED)

set(page ${PROJECT_SOURCE_DIR}/client/web/page)
set(examples ${PROJECT_SOURCE_DIR}/client/examples/rules)
file(GLOB_RECURSE page_files CONFIGURE_DEPENDS
     ${page}/*.html ${page}/*.js ${page}/*.css ${page}/*.svg)
file(GLOB example_files CONFIGURE_DEPENDS ${examples}/*.rules)
add_custom_command(
  OUTPUT embedded.cc
  COMMAND ${CMAKE_COMMAND} -DPAGE=${page} "-DPAGE_FILES=${page_files}"
          "-DEXAMPLE_FILES=${example_files}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake ${page_files} ${example_files}
  COMMENT "Embedding the page and the examples"
  VERBATIM)
# Apart, so that a change of the page compiles nothing else.
ringsynth_library(ringsynth_embedded SOURCES embedded.cc)

ringsynth_library(ringsynth_http COLD
  SOURCES connections.cc framing.cc json_shape.cc origins.cc proto_json.cc relay.cc rpc.cc server.cc
          site.cc
  DEPS ringsynth_embedded ringsynth_rpc GnuTLS::GnuTLS nlohmann_json::nlohmann_json ${MICROHTTPD})
