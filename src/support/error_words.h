/* What an errno means, safely on any thread. */
#ifndef SUPPORT_ERROR_WORDS_H
#define SUPPORT_ERROR_WORDS_H

#include <stdio.h>
#include <string.h>

typedef struct {
    char string[128];
} error_text;

static inline error_text error_words(int number)
{
    error_text words = {"unknown error"};
#ifdef HAVE_GNU_STRERROR_R /* which may return a string of its own */
    char room[sizeof words.string];
    (void)snprintf(words.string, sizeof words.string, "%s", strerror_r(number, room, sizeof room));
#else
    (void)strerror_r(number, words.string, sizeof words.string);
#endif
    return words;
}

#endif
