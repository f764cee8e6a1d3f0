#include "model/assignment.h"

#include "model/syntax/letters.h"
#include "model/syntax/lexer.h"
#include "support/rational.h"
#include "support/unicode.h"

const char *scan_assigned_name(text *name, const char *spelt)
{
    const char *rest = spelt + strspn(spelt, " ");
    rest += scan_name(name, rest);
    while (name->length > 0 && utf8_decode(&(uint32_t){0}, rest) > 0 &&
           token_primes(lex(rest, 0)) > 0) {
        const token mark = lex(rest, 0);
        text_repeat(name, '\'', token_primes(mark));
        rest += token_end(mark);
    }
    rest += strncmp(rest, "(0)", 3) == 0 ? 3 : 0;
    return rest + strspn(rest, " ");
}

void assignments_append(assignment_list *list, const assignment *entry)
{
    RESERVE(list->entries, list->capacity, list->count + 1);
    assignment *copy = list->entries + list->count++;
    *copy = (assignment){string_copy(entry->name), {0, 1}};
    fmpq_set(&copy->value, &entry->value);
}

bool assignments_add(assignment_list *list, const char *spelt, const char *label, job *j)
{
    text name = {0};
    const char *rest = scan_assigned_name(&name, spelt);
    bool ok = (name.length > 0 && *rest == '=') ||
              job_fail(j, VARIT_BAD_INPUT, "%s: write name=value, not '%.60s'", label, spelt);
    if (ok && strchr(rest + 1, '=') != NULL)
        ok = job_fail(j, VARIT_BAD_INPUT, "%s: give one name=value, and repeat %s for the next",
                      label, label);
    assignment entry = {text_release(&name), {0, 1}};
    ok = ok && rational_parse(&entry.value, rest + 1, label, j);
    if (ok)
        assignments_append(list, &entry);
    flint_free(entry.name);
    fmpq_clear(&entry.value);
    return ok;
}

const assignment *assignments_find(const assignment_list *list, const char *name)
{
    for (slong i = list->count - 1; i >= 0; i--)
        if (strcmp(list->entries[i].name, name) == 0)
            return list->entries + i;
    return NULL;
}

void assignments_clear(assignment_list *list)
{
    for (slong i = 0; i < list->count; i++) {
        flint_free(list->entries[i].name);
        fmpq_clear(&list->entries[i].value);
    }
    flint_free(list->entries);
    *list = (assignment_list){0};
}
