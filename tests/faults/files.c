/* Every kind of save keeps the old file on failure, and every kind of file names its damage. */
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exports.h"
#include "harness.h"

/* The superuser may write anywhere, so it gives way to "nobody". */
enum { NOBODY = 65534 };

static void expect_old_file_survives(const Call *call, const char *path, const char *cause) {
    expect_status(call, ZL_ERROR_IO, cause);
    const uint8_t *bytes = read_file(path);
    EXPECT(guarded_size(bytes) == 3 && !memcmp(bytes, "old", 3), "the old file was changed");
    glob_t found;
    glob("*", GLOB_PERIOD, NULL, &found);
    EXPECT(found.gl_pathc == 3, "a draft was left beside ., .. and the file");
}

static void test_failed_saves(const Call *call, const char *path) {
    char folder[] = "save-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder)) abort();
    write_file(path, "old", 3);
    ISOLATED {
        /* A full disk, after some bytes have been written. */
        signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){64, 64});
        expect_old_file_survives(call, path, "too large");
    }
    const mode_t folder_and_file[][2] = {{0555, 0666}, {0777, 0444}};
    for (size_t i = 0; i < COUNT(folder_and_file); i++) {
        if (chmod(".", folder_and_file[i][0]) || chmod(path, folder_and_file[i][1])) abort();
        ISOLATED {
            if (!getuid() && setuid(NOBODY)) abort();
            expect_old_file_survives(call, path, "denied");
        }
    }
    if (unlink(path) || mkdir(path, 0777)) abort();
    expect_status(call, ZL_ERROR_IO, "directory");
    EXPECT(!rmdir(path), "the folder in the way was changed");
}

/* For the JSON formats, which all begin with their name and version. */
static void test_damage(Call call) {
    char *bytes = call.values[0].pointer;
    size_t size = call.values[1].size;
    char *version = memmem(bytes, size, "\"version\": 1", 12);
    if (!version) return;
    for (size_t cut = 1; cut < size - 2; cut += 1 + cut / 50) {
        call.values[1].size = cut;
        expect_status(&call, ZL_ERROR_PARSE, "truncated");
    }
    call.values[1].size = size;
    version[11] = '2';
    expect_status(&call, ZL_ERROR_NEWER_FORMAT, "upgrade");
}

/* A file that claims a bounded star, with the coefficients of a hyperbola. */
static void test_false_certificate(void) {
    zl_implicit *star = keep(add_fit(blob(24, 2), NULL, 24, 2, fit_options(ZL_SHAPE_STAR, 2)));
    char honest[4096] = "";
    zl_implicit_to_buffer(star, (uint8_t *)honest, sizeof honest - 1, NULL);
    char *list = strstr(honest, "\"exponents\""), *rest = strchr(strstr(list, "coefficients"), ']');
    *list = '\0';
    const char *hyperbola = "\"exponents\": [[0,0],[2,0],[0,2]], \"coefficients\": [-1,1,-1";
    const char *forged = repeated(honest, hyperbola, 1, rest);
    zl_implicit *model = keep(add_implicit_from_buffer((const uint8_t *)forged, strlen(forged)));
    expect_status(add_implicit_verify(model), ZL_ERROR_NOT_CERTIFIED, "");
    EXPECT(run(add_implicit_measures(model, NULL)).status != ZL_OK, "a hyperbola has an area");
    zl_topology *topology = keep(add_implicit_topology(model, DOUBLES(-9, -9, 9, 9)));
    size_t pieces = 0;
    zl_topology_piece_count(topology, &pieces);
    EXPECT(pieces == 2, "a hyperbola has %zu pieces", pieces);
}

void test_files(void) {
    ISOLATED test_false_certificate();
    FOR_EACH_CALL(call) {
        const Export *export = call->export;
        int path = find_role(export, PATH);
        if (path > 0) ISOLATED test_failed_saves(call, call->values[path].pointer);
        if (find_role(export, BYTES) == 0) ISOLATED test_damage(*call);
    }
}
