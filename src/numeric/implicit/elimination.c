#include "numeric/implicit/elimination.h"

/* The entries off the diagonal that are still to be eliminated. */
typedef struct {
    link_list *rows, *columns;
    slong *entry_in_row; /* by column: for the row in hand, or 0, which is on the diagonal */
} remainder_matrix;

static void add_link(link_list *list, slong index, slong entry)
{
    RESERVE(list->links, list->capacity, list->count + 1);
    list->links[list->count++] = (sparse_link){index, entry};
}

static void remove_link(link_list *list, slong index)
{
    slong at = 0;
    while (list->links[at].index != index)
        at++;
    list->links[at] = list->links[--list->count];
}

static void add_entry(const remainder_matrix *m, slong row, slong column, slong entry)
{
    add_link(m->rows + row, column, entry);
    add_link(m->columns + column, row, entry);
}

static slong markowitz_cost(const remainder_matrix *m, slong index)
{
    return m->rows[index].count * m->columns[index].count;
}

/* The search ends at one that is as cheap as the pivot before, which keeps a chain linear. */
static slong cheapest(const remainder_matrix *m, const slong *left, slong count, slong enough)
{
    slong best = count - 1;
    for (slong i = count - 2; i >= 0 && markowitz_cost(m, left[best]) > enough; i--)
        best = markowitz_cost(m, left[i]) < markowitz_cost(m, left[best]) ? i : best;
    return best;
}

static void update_row(slong *targets, elimination *e, const remainder_matrix *m, const pivot *p,
                       slong row)
{
    const link_list *own = m->rows + row;
    for (slong i = 0; i < own->count; i++)
        m->entry_in_row[own->links[i].index] = own->links[i].entry;
    for (slong i = 0; i < p->right.count; i++) {
        const slong column = p->right.links[i].index;
        const bool fills = column != row && m->entry_in_row[column] == 0;
        targets[i] = fills           ? e->entry_count++
                     : column == row ? e->pattern->starts[row]
                                     : m->entry_in_row[column];
        if (fills)
            add_entry(m, row, column, targets[i]);
    }
    for (slong i = 0; i < own->count; i++)
        m->entry_in_row[own->links[i].index] = 0;
}

static void eliminate(pivot *p, elimination *e, const remainder_matrix *m, slong index)
{
    *p = (pivot){{index, e->pattern->starts[index]},
                 m->columns[index],
                 m->rows[index],
                 NEW(slong, markowitz_cost(m, index))};
    m->columns[index] = m->rows[index] = (link_list){0};
    for (slong i = 0; i < p->right.count; i++)
        remove_link(m->columns + p->right.links[i].index, index);
    for (slong i = 0; i < p->below.count; i++) {
        remove_link(m->rows + p->below.links[i].index, index);
        if (p->right.count > 0)
            update_row(p->targets + i * p->right.count, e, m, p, p->below.links[i].index);
    }
}

bool elimination_init(elimination *e, const sparse_pattern *pattern, slong most_updates)
{
    const slong n = pattern->count;
    *e = (elimination){pattern, NEW(pivot, n), pattern->starts[n], 0};
    const remainder_matrix m = {NEW(link_list, n), NEW(link_list, n), NEW(slong, n)};
    slong *left = NEW(slong, n);
    for (slong row = 0; row < n; row++) {
        left[row] = row;
        for (slong entry = pattern->starts[row] + 1; entry < pattern->starts[row + 1]; entry++)
            add_entry(&m, row, pattern->columns[entry], entry);
    }
    for (slong count = n, cost = 0; count > 0 && e->update_count <= most_updates; count--) {
        const slong best = cheapest(&m, left, count, cost);
        cost = markowitz_cost(&m, left[best]);
        e->update_count += cost;
        if (e->update_count <= most_updates)
            eliminate(e->pivots + n - count, e, &m, left[best]);
        left[best] = left[count - 1];
    }
    for (slong i = 0; i < n; i++) {
        flint_free(m.rows[i].links);
        flint_free(m.columns[i].links);
    }
    flint_free(m.rows);
    flint_free(m.columns);
    flint_free(m.entry_in_row);
    flint_free(left);
    return e->update_count <= most_updates;
}

void elimination_clear(elimination *e)
{
    for (slong i = 0; e->pivots != NULL && i < e->pattern->count; i++) {
        flint_free(e->pivots[i].below.links);
        flint_free(e->pivots[i].right.links);
        flint_free(e->pivots[i].targets);
    }
    flint_free(e->pivots);
}
