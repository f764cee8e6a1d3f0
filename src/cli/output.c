#include "cli/output.h"

#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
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
    enum { MOST_LINKS = 40 }; /* as Linux allows in one path */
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

typedef struct {
    char path[32];
} descriptor_name;

static descriptor_name name_of(int descriptor)
{
    descriptor_name name;
    (void)snprintf(name.path, sizeof name.path, "/proc/self/fd/%d", descriptor);
    return name;
}

/* A file with no name goes with the process, however that ends. -1 where the system has none. */
static int open_nameless(const char *target)
{
    int descriptor = -1;
#ifdef HAVE_O_TMPFILE
    char *folder = NULL;
    if (asprintf(&folder, "%.*s.", folder_length(target), target) < 0)
        return -1;
    descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    free(folder);
#else
    (void)target;
#endif
    if (descriptor < 0 || access(name_of(descriptor).path, F_OK) == 0)
        return descriptor;
    close(descriptor); /* it could never be given a name */
    return -1;
}

static int link_nameless(int descriptor, const char *path)
{
    const int problem =
        linkat(AT_FDCWD, name_of(descriptor).path, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
    return problem == 0 ? descriptor : -1;
}

/* Gives a free name beside the target to the nameless file, or to a new one if that is -1. Returns
 * its descriptor, or -1. */
static int take_temporary_name(output *o, int nameless)
{
    enum { MOST_TRIES = 1000 }; /* ends the search in a folder where every name seems taken */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before); /* until the handlers know the name */
    int descriptor = -1;
    errno = EEXIST;
    for (int i = 0; descriptor < 0 && errno == EEXIST && i < MOST_TRIES; i++) {
        char *name = NULL;
        if (asprintf(&name, "%.*s.varit-%ld-%d", folder_length(o->target), o->target,
                     (long)getpid(), i) < 0)
            break;
        descriptor = nameless >= 0 ? link_nameless(nameless, name)
                                   : open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (descriptor >= 0)
            o->temporary = name;
        else
            free(name);
    }
    terminal_guard_file(o->temporary);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}

static FILE *open_beside(output *o, const struct stat *existing)
{
    if (existing != NULL && access(o->target, W_OK) != 0)
        return NULL;
    int descriptor = open_nameless(o->target);
    if (descriptor < 0)
        descriptor = take_temporary_name(o, -1);
    if (descriptor < 0)
        return NULL;
    const mode_t mask = umask(0);
    umask(mask);
    (void)fchmod(descriptor, existing != NULL ? existing->st_mode & 0777 : 0666 & ~mask);
    return fdopen(descriptor, "w");
}

/* Without the sync, a crash soon after the rename could leave an empty file in place of the old. */
static bool prepare_to_rename(output *o)
{
    const int descriptor = fileno(o->stream);
    if (fflush(o->stream) != 0 || ferror(o->stream))
        return false;
    if (fsync(descriptor) != 0 && errno != EINVAL) /* EINVAL: this file system cannot sync */
        return false;
    return o->temporary != NULL || take_temporary_name(o, descriptor) >= 0;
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
        if (o->target != NULL && status == EXIT_DONE && !prepare_to_rename(o))
            status = fail(o);
        const bool failed_before = ferror(o->stream);
        if ((fclose(o->stream) != 0 || failed_before) && status == EXIT_DONE)
            status = fail(o);
    }
    if (o->temporary != NULL && status == EXIT_DONE && rename(o->temporary, o->target) != 0)
        status = fail(o);
    if (o->temporary != NULL && status != EXIT_DONE)
        unlink(o->temporary);
    terminal_guard_file(NULL);
    free(o->temporary);
    free(o->target);
    return status;
}
