/* Disc arithmetic on a tape for series. If the states and t lie in complex discs around real
 * points, each slot lies in a disc around its value there. A finite radius also proves that the
 * slot is analytic on them. */
#ifndef NUMERIC_IMPLICIT_DISCS_H
#define NUMERIC_IMPLICIT_DISCS_H

#include "numeric/tape/ball_jets.h"

/* `centres` has the value of every slot. `radii`, by slot, comes with those of the states and t,
 * and gets those of the results. */
void discs_follow(mag_ptr radii, const ball_jets *centres);

#endif
