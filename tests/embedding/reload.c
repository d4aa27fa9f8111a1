/* reload PLUGIN: loads, runs and unloads a plug-in a hundred times, from threads that end only
 * after the unloading, when any destructor left behind would run. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void require(int holds, const char *fault) {
    if (!holds) {
        fprintf(stderr, "%s\n", fault);
        exit(1);
    }
}

static int threads(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    require(tasks != NULL, "cannot list the threads");
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* A joined thread stays listed for a moment. */
static void require_threads(int expected, const char *fault) {
    const struct timespec pause = {0, 1000000};
    for (int tries = 0; tries < 5000 && threads() != expected; tries++) nanosleep(&pause, NULL);
    require(threads() == expected, fault);
}

static void *cycle(void *path) {
    int (*work)(void);
    void *plugin = dlopen(path, RTLD_NOW);
    require(plugin != NULL, plugin ? "" : dlerror());
    require_threads(2, "loading started a thread");
    *(void **)&work = dlsym(plugin, "work");
    require(work && work() == 0, "the work failed");
    require_threads(2, "a thread outlived the call");
    require(dlclose(plugin) == 0, "unloading failed");
    return NULL;
}

int main(int count, char **arguments) {
    require(count == 2, "usage: reload PLUGIN");
    for (int round = 0; round < 100; round++) {
        pthread_t thread;
        require(pthread_create(&thread, NULL, cycle, arguments[1]) == 0, "cannot start a thread");
        pthread_join(thread, NULL);
    }
    require_threads(1, "a thread leaked");
    return 0;
}
