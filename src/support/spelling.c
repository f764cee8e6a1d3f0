#include "support/spelling.h"

#include "support/bounds.h"
#include "support/unicode.h"

/* Edit distance, with a swap of neighbours as one edit and case ignored. */
static slong edit_distance(const char *a, slong a_length, const char *b, slong b_length)
{
    slong rows[3][MAX_NAME_LENGTH + 1] = {{0}};
    for (slong i = 0; i <= a_length; i++) {
        slong *row = rows[i % 3];
        const slong *above = rows[(i + 2) % 3];
        row[0] = i;
        for (slong k = 1; k <= b_length; k++) {
            row[k] = row[k - 1] + 1;
            if (i == 0)
                continue;
            row[k] = FLINT_MIN(row[k], above[k] + 1);
            row[k] =
                FLINT_MIN(row[k], above[k - 1] + (lower_case(a[i - 1]) != lower_case(b[k - 1])));
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                row[k] = FLINT_MIN(row[k], rows[(i + 1) % 3][k - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(suggestion *s, const char *name)
{
    const slong length = (slong)strlen(s->word);
    const slong name_length = (slong)strlen(name);
    const slong tolerated = FLINT_MIN(3, (length + 2) / 3);
    if (FLINT_MAX(length, name_length) > MAX_NAME_LENGTH ||
        FLINT_ABS(length - name_length) > tolerated)
        return;
    const slong distance = edit_distance(s->word, length, name, name_length);
    const bool related = distance <= tolerated && distance < FLINT_MAX(length, name_length);
    if (related && (s->nearest == NULL || distance < s->distance)) {
        s->nearest = name;
        s->distance = distance;
    }
}

bool equal_ignoring_case(const char *a, const char *b)
{
    for (; *a != '\0' && lower_case(*a) == lower_case(*b); a++)
        b++;
    return *a == *b;
}
