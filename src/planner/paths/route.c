#include "planner/paths/route.h"

#include "planner/motion/link.h"

/* Over the middle of the scene, as upright as the machine allows. */
static Pose home_of(const MotionValidator *validator, const Run *run, const Plan *plan) {
    Quat turn = run->setup == NONE
                    ? machine_upright(&validator->machine, tool_axis(validator->tool))
                    : plan->setups.items[run->setup];
    return motion_parked_along(validator, (Pose){box_centre(validator->world->bounds), turn},
                               tool_direction(validator->tool, turn));
}

static const Approach *approach_of(const Visit *visit, int choice) {
    return &visit->cut->approaches.items[visit->usable.items[choice]];
}

static Tour tour_of(const Route *route, const PathsDef *def) {
    const Run *run = route->run;
    Path entries = {0};
    FOR_EACH (const Visit, visit, &run->visits)
        for (int i = 0; i < (int)visit->usable.count; i++)
            PUSH(&entries, approach_entry(approach_of(visit, i)));
    Stop *stops = ALLOCATE(Stop, run->visits.count);
    for (size_t v = 0, first = 0; v < run->visits.count; first += stops[v++].count)
        stops[v] = (Stop){entries.items + first, (int)run->visits.items[v].usable.count};
    const Tool *tool = route->validator.tool;
    TourDef tour_def = def->tour;
    tour_def.spin_axis = tool->spins ? tool->axis : vec(0, 0, 0);
    Tour tour = tour_plan(route->home, stops, (int)run->visits.count, &tour_def);
    free(stops);
    RELEASE(&entries);
    return tour;
}

Route route_order(const Scene *scene, const Run *run, const Tool *tool, const Plan *plan,
                  const PathsDef *def) {
    Route route = {.scene = scene,
                   .run = run,
                   .validator = validator_create(&scene->world, tool, def->machine, def->clearance,
                                                 run->round)};
    route.home = home_of(&route.validator, run, plan);
    route.tour = tour_of(&route, def);
    for (size_t i = 0; i < run->visits.count; i++) {
        const Visit *visit = &run->visits.items[route.tour.order[i]];
        PUSH(&route.legs,
             (Leg){.visit = visit,
                   .approach = approach_of(visit, route.tour.choice[route.tour.order[i]])});
    }
    PUSH(&route.legs, (Leg){0});
    return route;
}

static bool can_sweep(const Route *route, const Leg *before, const Leg *leg) {
    if (!before || !leg->visit || before->visit->support != leg->visit->support ||
        before->visit->cut->feature != leg->visit->cut->feature)
        return false;
    MotionValidator cutting = validator_cutting(&route->validator);
    Ints own = scene_own_supports(route->scene, leg->visit->support);
    cutting.rules.own = &own;
    /* Farther than this, it is quicker to lift off than to mill all the way. */
    bool sweeps = vec_distance(before->approach->end.tip, leg->approach->end.tip) <=
                      2 * (cutting.tool->cutter_diameter + cutting.tool->blade.length) &&
                  motion_is_valid(&cutting, before->approach->end, leg->approach->end, NULL);
    RELEASE(&own);
    return sweeps;
}

void route_find_leg(Route *route, size_t number, const PathsDef *def) {
    Leg *leg = &route->legs.items[number];
    const Leg *before = number ? leg - 1 : NULL;
    leg->sweeps = can_sweep(route, before, leg);
    if (leg->sweeps)
        return;
    Path home = {&route->home, 1, 1};
    Rng rng = rng_stream(def->tour.seed, (uint64_t)route->run->round << 32 | number);
    leg->travel =
        link_between(&route->validator, before ? &before->approach->escape : &home,
                     leg->visit ? &leg->approach->escape : &home,
                     tool_direction(route->validator.tool, route->home.turn), def->polish, &rng);
}

void route_free(Route *route) {
    FOR_EACH (Leg, leg, &route->legs)
        RELEASE(&leg->travel);
    RELEASE(&route->legs);
    tour_free(&route->tour);
}
