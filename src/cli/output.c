#include "cli/output.h"

#include "cli/terminal.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int fail(const output *o)
{
    return complain(EXIT_CANNOT, "cannot write %s: %s", o->path,
                    strerror(errno != 0 ? errno : EIO));
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (int)(slash + 1 - path) : 0;
}

/* Where a chain of links ends, whether or not a file is there yet. NULL if a link is one of the
 * kernel's names for an open stream, such as /dev/stdout. */
static char *follow_links(const char *path)
{
    enum { MOST_LINKS = 40 };
    char *target = strdup(path);
    char link[PATH_MAX];
    ssize_t length = 0;
    for (int i = 0;
         target != NULL && i < MOST_LINKS && (length = readlink(target, link, sizeof link)) > 0;
         i++) {
        char *next = NULL;
        const bool is_stream =
            strncmp(target, "/proc/", 6) == 0 || strncmp(target, "/dev/fd/", 8) == 0;
        if (is_stream || asprintf(&next, "%.*s%.*s", link[0] == '/' ? 0 : folder_length(target),
                                  target, (int)length, link) < 0)
            next = NULL;
        free(target);
        target = next;
    }
    return target;
}

static FILE *open_beside(output *o, const struct stat *existing)
{
    if (existing != NULL && access(o->target, W_OK) != 0)
        return NULL;
    if (asprintf(&o->temporary, "%.*s.varit-XXXXXX", folder_length(o->target), o->target) < 0) {
        o->temporary = NULL;
        return NULL;
    }
    const int descriptor = mkstemp(o->temporary);
    if (descriptor < 0)
        return NULL;
    terminal_guard_file(o->temporary);
    const mode_t mask = umask(0);
    umask(mask);
    (void)fchmod(descriptor, existing != NULL ? existing->st_mode & 0777 : 0666 & ~mask);
    return fdopen(descriptor, "w");
}

int output_open(output *o, const char *path)
{
    *o = (output){.stream = stdout, .path = "the output"};
    if (path == NULL || strcmp(path, "-") == 0)
        return EXIT_DONE;
    o->path = path;
    struct stat file;
    const bool exists = stat(path, &file) == 0;
    o->target = exists && !S_ISREG(file.st_mode) ? NULL : follow_links(path);
    o->stream = o->target != NULL ? open_beside(o, exists ? &file : NULL) : fopen(path, "a");
    return o->stream != NULL ? EXIT_DONE : fail(o);
}

int output_close(output *o, int status)
{
    errno = 0;
    if (o->stream != NULL) {
        const bool failed_before = ferror(o->stream);
        if ((fclose(o->stream) != 0 || failed_before) && status == EXIT_DONE)
            status = fail(o);
    }
    if (o->temporary != NULL && status == EXIT_DONE && rename(o->temporary, o->target) != 0)
        status = fail(o);
    if (o->temporary != NULL && o->stream != NULL && status != EXIT_DONE)
        unlink(o->temporary);
    terminal_guard_file(NULL);
    free(o->temporary);
    free(o->target);
    return status;
}
