/* The ranges, tics and names of the axes. */
#ifndef EMIT_PLOT_AXES_H
#define EMIT_PLOT_AXES_H

#include "emit/plot/picture.h"

/* Whether the panels have their names above them. A name is never turned on its side, where I looks
 * like a dash, so it goes there if it is too wide to stand beside the axis. */
bool picture_has_headings(const picture *p);

/* What all panels share. */
void add_shared_axes(const picture *p);
void add_panel_axis(const picture *p, slong panel, bool as_heading);

#endif
