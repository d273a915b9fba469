add_executable(test_allocation test_allocation.c)
target_include_directories(test_allocation PRIVATE ..)
target_compile_definitions(test_allocation PRIVATE TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data/")
target_link_libraries(test_allocation PRIVATE simresub_api support ${CMOCKA_LIBRARY})
foreach(function malloc calloc strdup posix_memalign free pthread_create)
  target_link_options(test_allocation PRIVATE LINKER:--wrap=${function})
endforeach()
add_test(NAME test_allocation COMMAND test_allocation)
set_tests_properties(test_allocation PROPERTIES LABELS unit COST 30)

# The sanitized build's assertions would find some of these faults before the checker does.
if(NOT SIMRESUB_SANITIZE)
  add_executable(test_planted test_planted.c)
  target_include_directories(test_planted PRIVATE ..)
  target_link_libraries(test_planted PRIVATE simresub_api support ${CMOCKA_LIBRARY})
  foreach(function ladder_prove fanout_cone_draft_miter fanout_cone_collect shadow_draft_care
      merger_add placement_fanins netlist_write check_equivalence)
    target_link_options(test_planted PRIVATE LINKER:--wrap=${function})
  endforeach()
  add_test(NAME test_planted COMMAND test_planted)
endif()

# The sanitizers have an allocator of their own.
if(NOT SIMRESUB_SANITIZE)
  add_library(refuse MODULE refuse.c)
  add_test(NAME program_allocation
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_program.py $<TARGET_FILE:simresub_program>
      $<TARGET_FILE:refuse> ${PROJECT_SOURCE_DIR}/tests/data/adder.blif)
endif()

# The stack is too small for recursion to the chains' depth.
if(NOT SIMRESUB_SANITIZE)
  set(extremes ${PROJECT_SOURCE_DIR}/bench/extremes.py
    --simresub $<TARGET_FILE:simresub_program> --size 3000 --stack 64 --timeout 30)
  add_test(NAME extreme_shapes COMMAND ${extremes})
  add_test(NAME extreme_tables COMMAND ${extremes} --preset default --lut 8)
  add_test(NAME extreme_cells COMMAND ${extremes} --preset default
    --library ${PROJECT_SOURCE_DIR}/libraries/xag.genlib)
endif()
