/* How long a plan takes at steady feeds. Acceleration is left out. */
#ifndef EXPORT_CYCLE_TIME_H
#define EXPORT_CYCLE_TIME_H

#include "model/plan/plan.h"
#include "suppremove/export.h"

SrFeeds feeds_default(void);

double feeds_for_move(const SrFeeds *feeds, MoveKind kind);

/* The seconds that a straight step takes: the tip at `feed`, unless turning is slower. */
double feeds_step_seconds(const SrFeeds *feeds, double feed, double length, double turn_degrees);

/* Every move, and the allowances for changing tools and set-ups and for clearing between rounds. */
double cycle_time_seconds(const Plan *plan, const SrFeeds *feeds);

#endif
