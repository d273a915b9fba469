# The promise to users of release 0.1.0. A program that was built then runs with today's shared
# library, and its source builds with today's header.
foreach(library simresub simresub_static)
  add_executable(release_with_${library} program.c)
  target_link_libraries(release_with_${library} PRIVATE simresub::${library})
  add_test(NAME release_with_${library}
    COMMAND release_with_${library} ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0/)
endforeach()
target_include_directories(release_with_simresub BEFORE PRIVATE 0.1.0)
