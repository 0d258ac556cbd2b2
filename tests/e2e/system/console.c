/* Preloaded into a terminal, this stands in for the kernel, whose one console no namespace can replace.
 * TIOCCONS makes the path in $CONSOLE lead to the terminal, and is refused where that path cannot be made. */

#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

int ioctl(int fd, unsigned long request, ...) {
    if (request == TIOCCONS) {
        if (symlink(ttyname(fd), getenv("CONSOLE")) == 0)
            return 0;
        errno = EPERM;
        return -1;
    }
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return syscall(SYS_ioctl, fd, request, argument);
}
