/* A model file as parsed: statements, each with an expression in postfix order. */
#ifndef MODEL_SYNTAX_SYNTAX_H
#define MODEL_SYNTAX_SYNTAX_H

#include "model/graph/operation.h"
#include "model/syntax/source_text.h"
#include "support/bounds.h"
#include "support/index_table.h"

typedef enum {
    ITEM_NUMBER,      /* spelt at `position` */
    ITEM_INTEGER,     /* a superscript; `target` is its value */
    ITEM_PARENTHESES, /* kept so that equations can be shown as written */
    ITEM_OPERATION,
    /* Names, which syntax_resolve turns into the kinds below or into operations. */
    ITEM_NAME,
    ITEM_CALL,
    ITEM_INFINITY,
    ITEM_ARGUMENT,      /* `target` is its place in the function's list */
    ITEM_REFERENCE,     /* to statement `target`; x(t) has one argument, which is dropped */
    ITEM_INITIAL_VALUE, /* x(0), of the state with equation `target` */
    ITEM_FUNCTION,      /* a call of statement `target` */
} item_kind;

typedef struct {
    item_kind kind;
    operation op;
    int32_t position, length;
    int32_t name, arguments, target;
    int derivative; /* k in x^(k), however it is spelt; `position` and `length` are those of x */
} item;

typedef enum {
    STATEMENT_EQUATION,
    STATEMENT_PARAMETER,
    STATEMENT_QUANTITY,
    STATEMENT_FUNCTION,
    STATEMENT_AUX,
    STATEMENT_INITIAL,
    STATEMENT_OPTION,
} statement_kind;

typedef enum { OPTION_T0, OPTION_TOTAL, OPTION_DT, SPAN_OPTION_COUNT } span_option;
extern const char *const SPAN_OPTION_NAMES[SPAN_OPTION_COUNT];

typedef struct {
    statement_kind kind;
    int32_t name, position, length; /* of the name that it defines */
    /* Items body..end-1 are the right side. Items first..body-1 name a function's arguments, give
     * the time in x(0) = ..., or are the left side of an equation. An equation has none if it is
     * solved for its highest derivative; otherwise that derivative is among its items, on either
     * side, as an ITEM_REFERENCE to the equation itself. */
    int32_t first, body, end;
    int derivative;             /* an equation's order, or k in x^(k)(0) = ... */
    int32_t partner;            /* an initial value's equation, or a span_option */
    int32_t initial[MAX_ORDER]; /* an equation's initial values, by derivative; -1 for none */
    bool constant;              /* written with ! */
    bool stands_alone;          /* not in the list of a keyword */
} statement;

typedef struct {
    char *ascii;
    /* Statements that define it, and any name equal to it in lower case. -1 for none. */
    int32_t definition, aux, folded[2];
} name_entry;

/* A place that XPPAUT reads otherwise. */
typedef struct {
    int32_t position, length; /* of the word in question */
    const char *difference;
} remark;

typedef struct {
    item *items;
    statement *statements;
    name_entry *names;
    slong item_count, statement_count, name_count;
    slong item_capacity, statement_capacity, name_capacity;
    remark *remarks;
    slong remark_count, remark_capacity;
    index_table name_table;
    char *time_name, *time_ascii; /* the independent variable, as spelt and in ASCII */
    bool names_time;              /* whether the file says which it is */
} syntax;

void syntax_clear(syntax *tree);

int32_t syntax_intern(syntax *tree, const char *ascii);
/* Interns a name's spelling in lower case. */
int32_t syntax_intern_folded(syntax *tree, int32_t name);
/* -1 if the name never occurs. */
int32_t syntax_find(const syntax *tree, const char *ascii);

enum { UNKNOWN_NAME = -1, AMBIGUOUS_NAME = -2 };
/* The statement that defines this exact name, else the one whose name differs only in case. */
int32_t syntax_lookup(const syntax *tree, const char *ascii);
/* The defined name that is nearest to a misspelt one, or NULL. */
const char *syntax_nearest(const syntax *tree, const char *ascii);

static inline const char *statement_name(const syntax *tree, const statement *s)
{
    return tree->names[s->name].ascii;
}

/* The primes that mark a derivative, up to MAX_ORDER. */
const char *primes(int derivative);

/* Whether it is f(t) = ..., which may be used as plain f. */
bool statement_is_of_time(const syntax *tree, const statement *s);
/* Whether it names a number, and is not defined from other names. */
bool statement_is_free_constant(const syntax *tree, const statement *s);

#endif
