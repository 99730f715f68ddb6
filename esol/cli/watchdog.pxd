cimport cython

cdef extern from * nogil:
    """
    #include <errno.h>
    #include <stdio.h>
    #include <stdlib.h>
    #ifdef _WIN32
    #include <io.h>
    #else
    #include <unistd.h>
    #endif

    static int next_byte(int pipe) {
        unsigned char byte;
        while (read(pipe, &byte, 1) != 1)
            if (errno != EINTR) return 0;
        return byte;
    }

    static void leave(int status, const char* out, const char* err, double seconds) {
        fputs(err, stderr);
        printf(out, seconds);
        fflush(NULL);
        _Exit(status);
    }
    """
    int next_byte(int pipe)
    void leave(int status, const char* out, const char* err, double seconds)


@cython.final
cdef class Watchdog:
    cdef int pipe, tick, status
    cdef double tick_seconds, grace, deadline
    cdef bytes out, late, interrupted

    @cython.locals(seconds=double, end=double, number=int)
    cdef void _watch(self, const char* out, const char* late, const char* interrupted) noexcept nogil
