#include "output/report/junit.h"

#include "output/report/describe.h"

/* `text` holds only characters that XML allows, as all that describe.h gives does. */
static void put_escaped(FILE *stream, const char *text) {
    for (; *text; text++) {
        if (*text == '&' || *text == '<' || *text == '>' || *text == '"')
            fprintf(stream, "&#%d;", *text);
        else
            fputc(*text, stream);
    }
}

static void put_attribute(FILE *stream, const char *name, const char *value) {
    fprintf(stream, " %s=\"", name);
    put_escaped(stream, value);
    fputc('"', stream);
}

static void put_failure(FILE *stream, const Plan *plan, int support) {
    char *reason = describe_reason(plan, support);
    fputs("<failure", stream);
    put_attribute(stream, "type", describe_cause(plan->supports.items[support].diagnosis.cause));
    put_attribute(stream, "message", reason);
    fputc('>', stream);
    put_escaped(stream, reason); /* some services show the message, others the body */
    fputs("</failure>", stream);
    free(reason);
}

static void put_case(FILE *stream, const Plan *plan, int support, const char *subject) {
    int round = plan->supports.items[support].round;
    fprintf(stream, "    <testcase name=\"support %d\"", support);
    put_attribute(stream, "classname", subject);
    fputs(">\n      ", stream);
    if (round == NONE)
        put_failure(stream, plan, support);
    else
        fprintf(stream, "<system-out>Comes off in round %d.</system-out>", round + 1);
    fputs("\n    </testcase>\n", stream);
}

static void put_stop(FILE *stream, const Plan *plan) {
    char *stop = describe_stop(plan);
    if (*stop)
        fprintf(stream, "    <system-out>%s</system-out>\n", stop);
    free(stop);
}

void junit_write(FILE *stream, const Plan *plan, const Inputs *inputs) {
    char *subject = describe_subject(inputs);
    char counts[96];
    snprintf(counts, sizeof counts, " tests=\"%zu\" failures=\"%zu\" errors=\"0\"",
             plan->supports.count, count_left(plan));
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    fprintf(stream, "<testsuites name=\"suppremove\"%s>\n  <testsuite", counts);
    put_attribute(stream, "name", subject);
    fprintf(stream, "%s skipped=\"0\">\n", counts);
    for (size_t i = 0; i < plan->supports.count; i++)
        put_case(stream, plan, (int)i, subject);
    put_stop(stream, plan);
    fputs("  </testsuite>\n</testsuites>\n", stream);
    free(subject);
}
