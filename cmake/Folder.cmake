# add_folder(TARGET KIND FOLDER [USES FOLDER...] [LAYERS SUBFOLDER...] [SOURCES FILE...] [EXCEPT FILE])
#
# Makes one target of all the sources in FOLDER. KIND is STATIC, MODULE or EXECUTABLE. The folder may
# include and link only the folders of wiremap/ that it USES, and each of its LAYERS may include only
# those before it. Any other include fails the build.
include(UnityGroups)

function(add_folder target kind folder)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "EXCEPT" "USES;LAYERS;SOURCES")
  cmake_path(ABSOLUTE_PATH folder NORMALIZE)
  string(REGEX REPLACE "/$" "" folder ${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  list(REMOVE_ITEM sources ${folder}/${arg_EXCEPT})
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${folder}/*.h)
  if(kind STREQUAL EXECUTABLE)
    add_executable(${target} ${sources} ${arg_SOURCES})
  else()
    add_library(${target} ${kind} ${sources} ${arg_SOURCES})
  endif()
  group_for_unity(${target} ${sources})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/wiremap)
  list(TRANSFORM arg_USES PREPEND wiremap_ OUTPUT_VARIABLE libraries)
  target_link_libraries(${target} PUBLIC ${libraries})

  set(script ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake)
  set(stamp ${CMAKE_CURRENT_BINARY_DIR}/${target}.includes)
  add_custom_command(OUTPUT ${stamp}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} "-DUSES=${arg_USES}" "-DLAYERS=${arg_LAYERS}" -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
    DEPENDS ${sources} ${headers} ${script}
    COMMENT "Checking the includes of ${target}" VERBATIM)
  # A target of its own, so that the check, and with it the compiler, waits for no other library.
  add_custom_target(${target}_includes DEPENDS ${stamp})
  add_dependencies(${target} ${target}_includes)
endfunction()
