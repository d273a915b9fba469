# The promise to users of earlier releases. A program that was built then runs with today's shared
# library, and its source builds with today's header.
foreach(release 0.1.0 0.2.0)
  foreach(library simresub simresub_static)
    set(name release_${release}_with_${library})
    add_executable(${name} program_${release}.c)
    target_link_libraries(${name} PRIVATE simresub::${library})
    add_test(NAME ${name} COMMAND ${name} ${CMAKE_CURRENT_SOURCE_DIR}/${release}/)
  endforeach()
  target_include_directories(release_${release}_with_simresub BEFORE PRIVATE ${release})
endforeach()
