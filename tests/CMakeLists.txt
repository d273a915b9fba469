# Debug information beyond line numbers takes a fifth of the time to compile.
add_compile_options($<$<CONFIG:Release>:-g1>)

add_subdirectory(simd)
add_subdirectory(perf)
add_subdirectory(io/peers)
add_subdirectory(icarus)

# Labels choose what `./run test` repeats: unit and program under ASan and UBSan, threads under TSan.
file(GLOB program_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(source ${program_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli_${name} COMMAND python3 -B -m unittest ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli_${name} PROPERTIES LABELS program
    ENVIRONMENT "SIMRESUB=${PROJECT_BINARY_DIR}/simresub;SIMRESUB_SANITIZE=${SIMRESUB_SANITIZE}")
endforeach()
# Those start the program some thousand times, which takes a fifth less with the runtimes inside.
if(SIMRESUB_SANITIZE MATCHES address)
  include(CheckLinkerFlag)
  set(static_runtimes -fsanitize=${SIMRESUB_SANITIZE} -static-libasan -static-libubsan)
  check_linker_flag(C "${static_runtimes}" HAS_STATIC_SANITIZERS)
  if(HAS_STATIC_SANITIZERS)
    target_link_options(simresub_program PRIVATE ${static_runtimes})
  endif()
endif()

if(NOT SIMRESUB_SANITIZE)
  add_subdirectory(release)
  foreach(name embed fpga install yosys)
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/${name}.sh ${PROJECT_BINARY_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
  # The longest start first, so that no core is idle at the end.
  set_tests_properties(embed PROPERTIES COST 60)
endif()

find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka not found: the tests are left out")
  return()
endif()

# Each FOLDER/test_NAME.c is a cmocka program, linked with the engine and with support/. A NAME that
# starts with "api" gets the public functions too, and one with "thread" or "workers" in it also
# runs under TSan.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
if(support_sources)
  add_library(support OBJECT ${support_sources})
  target_include_directories(support PRIVATE .)
  target_compile_definitions(support PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data/")
  target_link_libraries(support PRIVATE simresub_engine)
  target_link_options(support INTERFACE LINKER:--wrap=clock_gettime)
endif()
add_custom_target(threaded_tests)
file(GLOB unit_sources CONFIGURE_DEPENDS */test_*.c)
list(FILTER unit_sources EXCLUDE REGEX "/faults/[^/]*$")
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data/")
  target_link_libraries(${name} PRIVATE simresub_engine ${CMOCKA_LIBRARY})
  if(support_sources)
    target_link_libraries(${name} PRIVATE support)
  endif()
  if(name MATCHES "^test_api")
    target_link_libraries(${name} PRIVATE simresub_api)
  endif()
  add_test(NAME ${name} COMMAND ${name})
  set_property(TEST ${name} PROPERTY LABELS unit)
  if(name MATCHES "thread|workers")
    set_property(TEST ${name} APPEND PROPERTY LABELS threads)
    add_dependencies(threaded_tests ${name})
  endif()
endforeach()

add_subdirectory(differential)
add_subdirectory(faults)
