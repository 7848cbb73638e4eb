/* A planner that sees no obstacle on the way. */
#include "model/collide/world.h"

bool mutant(const World *world, const Tool *tool, const CollisionRules *rules, Pose from, Pose to,
            Hit *hit) __asm__("__wrap_world_clear");
bool original(const World *world, const Tool *tool, const CollisionRules *rules, Pose from, Pose to,
              Hit *hit) __asm__("__real_world_clear");

bool mutant(const World *world, const Tool *tool, const CollisionRules *rules, Pose from, Pose to,
            Hit *hit) {
    (void)from;
    return original(world, tool, rules, to, to, hit);
}
