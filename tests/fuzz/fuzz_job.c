/* Job files. */
#include "fuzz.h"
#include "input/options/job_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Job job = job_start();
    SrError error = {{0}};
    if (job_file_parse(&job, (const char *)data, size, FUZZ_NAME, &error))
        cJSON_Delete(options_to_json(&job.values.options));
    else
        require_named(&error);
    job_free(&job);
    return 0;
}
