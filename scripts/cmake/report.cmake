# The report's page: its modules are bundled with the distribution's three.js, then compiled into
# the library, so that neither the program nor the report needs anything at run time.
find_program(ESBUILD esbuild REQUIRED)
find_path(THREE_DIR build/three.module.js PATHS /usr/share/javascript/three REQUIRED
          DOC "The three.js package, with its build/ and examples/jsm/ folders")
find_library(MESHOPTIMIZER_LIBRARY meshoptimizer REQUIRED)
find_package(ZLIB REQUIRED)

set(page_source ${PROJECT_SOURCE_DIR}/src/output/report/page)
set(page_build ${PROJECT_BINARY_DIR}/page)
set(page_embedder ${CMAKE_CURRENT_LIST_DIR}/embed_page.cmake)
file(GLOB page_files CONFIGURE_DEPENDS ${page_source}/*)

add_custom_command(
  OUTPUT ${page_build}/page.c
  COMMAND ${ESBUILD} ${page_source}/main.js ${page_source}/style.css --bundle --minify
          --log-level=warning --outdir=${page_build} --alias:three=${THREE_DIR}/build/three.module.js
          --alias:three-examples=${THREE_DIR}/examples/jsm
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${page_source} -DBUILD=${page_build} -P ${page_embedder}
  DEPENDS ${page_files} ${page_embedder} ${THREE_DIR}/build/three.module.js
  COMMENT "Bundling the report's page"
  VERBATIM)

target_sources(stages PRIVATE ${page_build}/page.c)
target_link_libraries(stages PUBLIC ${MESHOPTIMIZER_LIBRARY} ZLIB::ZLIB)
