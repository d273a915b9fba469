add_executable(run_jobs run_jobs.c)
target_link_libraries(run_jobs PRIVATE simresub_api)
# The sanitized build takes other cases, so as to add to the release build's.
if(SIMRESUB_SANITIZE)
  set(slice --first 1000 --cases 50)
else()
  set(slice --cases 150 --reach)
endif()
add_test(NAME icarus
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/judge.py $<TARGET_FILE:run_jobs> ${slice})
set_tests_properties(icarus PROPERTIES LABELS program SKIP_RETURN_CODE 77)
