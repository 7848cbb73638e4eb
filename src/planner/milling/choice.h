/* Which supports to mill, rather than cut off and take out. */
#ifndef MILLING_CHOICE_H
#define MILLING_CHOICE_H

#include "planner/cuts/removal.h"

bool any_tool_mills(const PlanningContext *context);

/* Only a whole body has an inside, and a cut has to name a contact. */
bool can_be_milled(const Scene *scene, int support);

/* Before any search: it is too wide to part, or a thicket that would take longer to peck. */
bool is_for_milling(const PlanningContext *context, int support);

/* After a failure: its own struts or walls hide a contact. */
bool is_in_its_own_way(const Removal *removal);

/* After a failure: dividing it would not help. */
bool fails_for_its_bulk(const Removal *removal, const PlanningContext *context);

#endif
