#include "model/syntax/kept_names.h"

void kept_names_append(kept_names *list, const char *ascii)
{
    RESERVE(list->names, list->capacity, list->count + 1);
    list->names[list->count++] = string_copy(ascii);
}

void kept_names_clear(kept_names *list)
{
    for (slong k = 0; k < list->count; k++)
        flint_free(list->names[k]);
    flint_free((void *)list->names);
    *list = (kept_names){0};
}

bool kept_names_have(const kept_names *list, const char *ascii)
{
    for (slong k = 0; k < list->count; k++)
        if (strcmp(list->names[k], ascii) == 0)
            return true;
    return false;
}
