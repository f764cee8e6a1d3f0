/* What a reader must be told of a resummed approximation: a degenerate table, and real poles. */
#ifndef METHODS_FAMILIES_PADE_DEFECTS_H
#define METHODS_FAMILIES_PADE_DEFECTS_H

#include "methods/families/pade/course.h"
#include "methods/values/evaluator.h"

/* See evaluator_report_defects. */
bool course_report_defects(pole_list *poles, course *c, const fmpq_t low, const fmpq_t high);

#endif
