/* Outcomes of calls, and the version of the library. */
#ifndef VARIT_STATUS_H
#define VARIT_STATUS_H

#if defined(__GNUC__)
#define VARIT_API __attribute__((visibility("default")))
#else
#define VARIT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* New statuses may be appended: treat one that you do not know as a failure. */
#define VARIT_STATUS_LIST(X)                                                                       \
    X(VARIT_OK, "done")                                                                            \
    X(VARIT_BAD_INPUT, "the call or the model is wrong")                                           \
    X(VARIT_CANNOT_COMPUTE, "the result does not exist or cannot be found by this method")         \
    X(VARIT_OVER_LIMIT, "the work would pass a limit")                                             \
    X(VARIT_WRITE_FAILED, "the output could not be written")                                       \
    X(VARIT_CANCELLED, "cancelled")

#define VARIT_STATUS_NAME(name, meaning) name,
typedef enum { VARIT_STATUS_LIST(VARIT_STATUS_NAME) } varit_status;
#undef VARIT_STATUS_NAME

/* What a status means in general; varit_message has the particulars. */
VARIT_API const char *varit_status_text(varit_status status);

/* "major.minor.patch" of the library that is running. */
VARIT_API const char *varit_version(void);

#ifdef __cplusplus
}
#endif
#endif
