#include "model/bundled/bundled.h"

#include "support/memory.h"

static const bundled_model BUNDLED[] = {
#include "bundled_models.inc"
};

const bundled_model *bundled_at(slong index)
{
    return index < COUNT_OF(BUNDLED) ? BUNDLED + index : NULL;
}

const bundled_model *bundled_find(const char *name)
{
    for (slong i = 0; i < COUNT_OF(BUNDLED); i++)
        if (strcmp(BUNDLED[i].name, name) == 0)
            return BUNDLED + i;
    return NULL;
}
