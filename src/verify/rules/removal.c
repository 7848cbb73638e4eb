/* The rules that each removed support must keep: it is detached and, if so claimed, severed. */
#include "verify/material/remnant.h"
#include "verify/rules/verifier.h"

/* How far a stated stub height may lie below what is measured here. A planner may count on less of
 * the cutter than there is, so one that lies above is only held to the reach. */
static const double UNDERSTATED = 1.5 * SEVER_PITCH;

static bool check_detached(const RemnantDef *def, Faults *faults) {
    size_t hint = 0;
    FOR_EACH (const Contact, contact, def->contacts)
        FOR_EACH (const Vec3, point, &contact->rim)
            if (!strokes_reach(def->strokes, *point, def->reach + PADDING, &hint)) {
                add_fault(faults, "support %d is still attached at (%.2f, %.2f, %.2f)",
                          def->support, XYZ(*point));
                return false;
            }
    return true;
}

/* What an undercutting or hollow cutter leaves is in too much doubt to be called understated. */
static bool height_fits(const RemnantDef *def, double stated, double least, double most) {
    bool plain = true;
    FOR_EACH (const CutterStroke, stroke, def->strokes)
        plain &= tool_is_plain(stroke->tool);
    double lowest = plain ? lesser(least, greater(least - UNDERSTATED, OUTLINE_TOLERANCE)) : 0;
    return isnan(stated) || (stated >= lowest && stated <= greater(most, def->reach) + REACH_SLACK);
}

static double check_severed(const RemnantDef *def, double stated, Faults *faults) {
    Remnant coarse = remnant_of(def, LOOK_COARSE);
    if (coarse.severed && height_fits(def, stated, coarse.stub_height, coarse.stub_height))
        return coarse.stub_height;
    Remnant fine = remnant_of(def, LOOK_FINE);
    if (!coarse.severed && !fine.severed) {
        add_fault(faults, "support %d is called severed but still holds through (%.2f, %.2f, %.2f)",
                  def->support, XYZ(fine.bridge));
        return 0;
    }
    double height = fine.severed ? fine.stub_height : coarse.stub_height,
           other = coarse.severed ? coarse.stub_height : def->reach;
    if (!height_fits(def, stated, lesser(height, other), greater(height, other)))
        add_fault(faults, "support %d is said to leave a stub of %g mm, but leaves %.2f mm",
                  def->support, stated, height);
    return height;
}

double check_removal(const Verifier *verifier, int support, const Ints *cuts,
                     const Contacts *contacts, Faults *faults) {
    const PlanSupport *stated = &verifier->plan->supports.items[support];
    CutterStrokes strokes = {0};
    FOR_EACH (const int, cut, cuts) {
        const Move *move = verifier->steps.items[*cut].move;
        strokes_add(&strokes, &verifier->tools[move->tool], &move->path);
    }
    RemnantDef def = {&verifier->workpiece, support, contacts, &strokes, verifier->options->reach};
    double height = check_detached(&def, faults) && stated->severed
                        ? check_severed(&def, stated->stub_height, faults)
                        : 0;
    RELEASE(&strokes);
    return height;
}
