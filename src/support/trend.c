#include "support/trend.h"

#include <math.h>

double trend_forecast(work_trend *t, double work, slong done, slong steps, const job *j)
{
    static const double MARK_RATIO = 1.25; /* evens out odd and even steps */
    /* The first steps say little of the later ones, and cost little to wait for. */
    static const double TELLING_WORK = 0.1, TELLING_SHARE = 0.1;
    enum { LEAST_STEPS = 8 };
    const double at = (double)done;
    if (at >= MARK_RATIO * t->steps[1])
        *t = (work_trend){{t->steps[1], at}, {t->work[1], work}};
    if (done < LEAST_STEPS || done >= steps || t->work[0] <= 0 ||
        work < fmin(TELLING_WORK, TELLING_SHARE * j->max_work))
        return work;
    return work * pow((double)steps / at, log(work / t->work[0]) / log(at / t->steps[0]));
}
