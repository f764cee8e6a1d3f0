#include "model/syntax/parser/parse_expression.h"

#include "model/syntax/parser/leibniz.h"
#include "model/syntax/parser/parse_mistakes.h"
#include "model/syntax/remarks.h"
#include "support/bounds.h"

/* The loosest operator outside parentheses in what was just parsed. */
typedef enum { SHAPE_ATOM, SHAPE_NEGATED_ATOM, SHAPE_POWER, SHAPE_ARITHMETIC, SHAPE_LOGICAL } shape;

static bool parse_signed(parser *p, shape *result);

static void emit_operation(parser *p, operation op, token at)
{
    parser_emit(p, (item){.kind = ITEM_OPERATION, .op = op, .position = at.position});
}

static bool descend(parser *p)
{
    return ++p->depth <= MAX_NESTING ||
           parser_fail(p, p->current,
                       "this is nested deeper than the limit of %d; name the inner parts",
                       MAX_NESTING);
}

static bool close_parenthesis(parser *p, token opening)
{
    if (token_ends_statement(p->current))
        return parser_fail(p, opening,
                           "this '(' is never closed; add ')', or end the line with "
                           "'\\' to continue it");
    if (!token_is_sign(p->current, ')'))
        return parser_unexpected(p, "an operator or ')'");
    parser_advance(p);
    return true;
}

static bool parse_parenthesised(parser *p)
{
    const token opening = p->current;
    if (!token_is_sign(opening, '('))
        return parser_unexpected(p, "'('");
    parser_advance(p);
    return parse_expression(p) && close_parenthesis(p, opening);
}

static bool parse_conditional(parser *p, token keyword)
{
    static const char *const words[] = {"then", "else"};
    bool ok = parse_parenthesised(p);
    for (int i = 0; ok && i < 2; i++) {
        if (!parser_is_word(p, p->current, words[i]))
            return parser_fail(p, p->current, "expected '%s'; write if(a)then(b)else(c)", words[i]);
        parser_advance(p);
        ok = parse_parenthesised(p);
    }
    emit_operation(p, OP_IF, keyword);
    return ok;
}

bool parse_primes(parser *p, int *derivative)
{
    for (; *derivative <= MAX_ORDER && token_primes(p->current) > 0; parser_advance(p))
        *derivative += token_primes(p->current);
    return *derivative <= MAX_ORDER ||
           parser_fail(p, p->previous,
                       "the order of an equation is limited to %d; give a derivative a name and "
                       "an equation of its own",
                       MAX_ORDER);
}

static bool parse_name(parser *p)
{
    leibniz quotient;
    const bool is_quotient = leibniz_at(&quotient, p, p->current);
    const token name = is_quotient ? quotient.state : p->current;
    item use = {.kind = ITEM_NAME, .position = name.position, .length = name.length};
    if (!parser_name(p, &use.name, name))
        return false;
    parser_advance(p);
    use.derivative = is_quotient ? (int)quotient.order : 0;
    if ((is_quotient && !leibniz_accept(p, &quotient)) || !parse_primes(p, &use.derivative))
        return false;
    const token opening = p->current;
    if (token_is_sign(opening, '(')) {
        if (use.derivative == 0 && parser_is_word(p, name, "if"))
            return parse_conditional(p, name);
        use.kind = ITEM_CALL;
        do {
            parser_advance(p);
            if (!parse_expression(p))
                return false;
            use.arguments++;
        } while (token_is_sign(p->current, ','));
        if (!close_parenthesis(p, opening) || !parse_primes(p, &use.derivative))
            return false;
    }
    parser_emit(p, use);
    return true;
}

static bool parse_atom(parser *p)
{
    const token first = p->current;
    if (first.kind == TOKEN_NAME)
        return parse_name(p);
    if (first.kind == TOKEN_NUMBER) {
        parser_emit(
            p, (item){.kind = ITEM_NUMBER, .position = first.position, .length = first.length});
        parser_advance(p);
        return true;
    }
    if (!token_is_sign(first, '('))
        return parser_unexpected(p, "a number, a name or '('");
    if (!parse_parenthesised(p))
        return false;
    parser_emit(p, (item){.kind = ITEM_PARENTHESES, .position = first.position});
    return true;
}

static bool starts_exponent(token t)
{
    return t.kind == TOKEN_SUPERSCRIPT || token_is_operator(t, OP_POW);
}

/* XPPAUT's not is an operator that binds like *, and it takes up the product before it. */
static void remark_on_not(parser *p, token before, token name)
{
    const token after = p->current;
    const bool joined_before = before.kind == TOKEN_OPERATOR && before.op != OP_ADD &&
                               before.op != OP_OR &&
                               (before.op != OP_SUB || before.position == p->latest_sign);
    const bool joined_after = starts_exponent(after) ||
                              (after.kind == TOKEN_OPERATOR && operation_is_comparison(after.op));
    if ((joined_before || joined_after) && parser_is_word(p, name, "not"))
        syntax_remark(p->tree, name.position, name.length,
                      "XPPAUT groups this with its neighbour otherwise; write (not(...))");
}

static bool parse_power(parser *p, shape *result)
{
    const token before = p->previous;
    const token first = p->current;
    *result = SHAPE_ATOM;
    if (!parse_atom(p))
        return false;
    remark_on_not(p, before, first);
    const token raise = p->current;
    if (!starts_exponent(raise))
        return true;
    *result = SHAPE_POWER;
    parser_advance(p);
    if (raise.kind == TOKEN_SUPERSCRIPT) {
        parser_emit(p, (item){.kind = ITEM_INTEGER,
                              .position = raise.position,
                              .target = (int32_t)raise.superscript});
    } else {
        const token sign = p->current;
        if (token_is_operator(sign, OP_SUB) || token_is_operator(sign, OP_ADD))
            parser_advance(p);
        if (!parse_atom(p))
            return false;
        if (token_is_operator(sign, OP_SUB))
            emit_operation(p, OP_NEG, sign);
    }
    emit_operation(p, OP_POW, raise);
    return !starts_exponent(p->current) ||
           parser_fail(p, p->current,
                       "a^b^c is ambiguous, since XPPAUT and mathematics read it differently; "
                       "write (a^b)^c or a^(b^c)");
}

static bool parse_signed(parser *p, shape *result)
{
    const token sign = p->current;
    if (!token_is_operator(sign, OP_SUB) && !token_is_operator(sign, OP_ADD))
        return parse_power(p, result);
    p->latest_sign = sign.position;
    parser_advance(p);
    if (!descend(p) || !parse_signed(p, result))
        return false;
    p->depth--;
    if (sign.op == OP_SUB) {
        emit_operation(p, OP_NEG, sign);
        *result = *result == SHAPE_ATOM ? SHAPE_NEGATED_ATOM : SHAPE_ARITHMETIC;
    }
    return true;
}

static bool parse_product(parser *p, shape *result)
{
    bool ok = parse_signed(p, result);
    while (ok && (token_is_operator(p->current, OP_MUL) || token_is_operator(p->current, OP_DIV))) {
        const token op = p->current;
        if (!parser_check_typeset_product(p))
            return false;
        parser_advance(p);
        ok = parse_signed(p, result);
        emit_operation(p, op.op, op);
        *result = SHAPE_ARITHMETIC;
    }
    return ok;
}

static bool parse_sum(parser *p, shape *result)
{
    bool ok = parse_product(p, result);
    while (ok && (token_is_operator(p->current, OP_ADD) || token_is_operator(p->current, OP_SUB))) {
        const token op = p->current;
        parser_advance(p);
        ok = parse_product(p, result);
        emit_operation(p, op.op, op);
        *result = SHAPE_ARITHMETIC;
    }
    return ok;
}

/* XPPAUT binds comparisons like ^, & like *, and | like +. Only what reads the same there and in
 * mathematics is accepted. */
static bool refuse_mixture(parser *p, token op)
{
    const char *spelling = OPERATIONS[op.op].spelling;
    return parser_fail(p, op,
                       "this '%s' is ambiguous, since XPPAUT and mathematics group it differently; "
                       "put each side in parentheses, as in (a+b)%s(c*d)",
                       spelling, spelling);
}

static bool at_comparison(const parser *p)
{
    return p->current.kind == TOKEN_OPERATOR && operation_is_comparison(p->current.op);
}

static bool parse_comparison(parser *p, shape *result)
{
    if (!parse_sum(p, result))
        return false;
    if (!at_comparison(p))
        return true;
    const token op = p->current;
    const shape left = *result;
    parser_advance(p);
    if (!parse_sum(p, result))
        return false;
    if ((left != SHAPE_ATOM && left != SHAPE_POWER) || *result > SHAPE_NEGATED_ATOM ||
        at_comparison(p))
        return refuse_mixture(p, op);
    emit_operation(p, op.op, op);
    *result = SHAPE_LOGICAL;
    return true;
}

static bool parse_logical(parser *p, shape *result, operation connective)
{
    for (token op = {0};; parser_advance(p)) {
        if (!(connective == OP_OR ? parse_logical(p, result, OP_AND) : parse_comparison(p, result)))
            return false;
        const bool joined = op.kind == TOKEN_OPERATOR;
        const bool more = token_is_operator(p->current, connective);
        if ((joined || more) && *result == SHAPE_ARITHMETIC)
            return refuse_mixture(p, joined ? op : p->current);
        if (joined) {
            emit_operation(p, connective, op);
            *result = SHAPE_LOGICAL;
        }
        if (!more)
            return true;
        op = p->current;
    }
}

bool parse_expression(parser *p)
{
    shape result = SHAPE_ATOM;
    if (!descend(p) || !parse_logical(p, &result, OP_OR))
        return false;
    p->depth--;
    return true;
}
