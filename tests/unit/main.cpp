// SPDX-License-Identifier: GPL-2.0-or-later
#include <cstring>
#include <map>
#include <string>

#include "cases.h"

namespace {

Suite* suite() {
    static Suite* const all = suite_create("bgpd-rcn");
    return all;
}

}  // namespace

// One Check case a file, so that CK_RUN_CASE=wire_test.cpp runs that file.
bool enlist(const TTest* test, int runs) {
    static std::map<std::string, TCase*> cases;
    const char* slash = std::strrchr(test->file, '/');
    const char* file = slash == nullptr ? test->file : slash + 1;
    TCase*& of_file = cases[file];
    if (of_file == nullptr) {
        of_file = tcase_create(file);
        tcase_set_timeout(of_file, 120);
        suite_add_tcase(suite(), of_file);
    }
    tcase_add_loop_test(of_file, test, 0, runs);
    return true;
}

int main() {
    SRunner* runner = srunner_create(suite());
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? 0 : 1;
}
