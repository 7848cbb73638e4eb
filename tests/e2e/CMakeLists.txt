# The system's Python comes first, since it is the one that sees the distribution's modules.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB END_TO_END_TESTS CONFIGURE_DEPENDS test_*.py)
foreach(source ${END_TO_END_TESTS})
  get_filename_component(module ${source} NAME_WE)
  string(REPLACE "test_" "e2e_" name ${module})
  add_test(NAME ${name} COMMAND ${SYSTEM_PYTHON} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(TEST ${name} PROPERTY ENVIRONMENT SUPPREMOVE=${PROJECT_BINARY_DIR}/suppremove
                                                 PYTHONPATH=${PROJECT_SOURCE_DIR}/scripts)
endforeach()

# These link a plain C program with the library, or make a build of their own.
set_tests_properties(e2e_package e2e_install_from_git e2e_released_api PROPERTIES DISABLED ${SUPPREMOVE_SANITIZE})
set_tests_properties(e2e_install_from_git PROPERTIES LABELS slow)
