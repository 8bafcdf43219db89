# Builds the test programs as a project that finds the installed library would.
cmake_minimum_required(VERSION 3.16)
project(primeroll_users C CXX)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

function(add_program name source package)
    pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${package})
    add_executable(${name}-shared ${source})
    target_link_libraries(${name}-shared PkgConfig::${name} Threads::Threads)

    add_executable(${name}-static ${source})
    list(REMOVE_ITEM ${name}_STATIC_LIBRARIES primeroll)
    target_include_directories(${name}-static PRIVATE ${${name}_INCLUDE_DIRS})
    target_link_libraries(${name}-static ${${name}_LIBDIR}/libprimeroll.a ${${name}_STATIC_LIBRARIES})
endfunction()

add_program(native native.c primeroll)
add_program(wrapper wrapper.cpp primeroll)
add_program(primesieve primesieve.c primeroll-primesieve)
