/* Preloaded, it holds up each rename and each removal of an arena while there is a file "hold". */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void wait_for_the_disk(const char *path) {
  while (strstr(path, ".arena") && access("hold", F_OK) == 0) {
    close(creat("held", 0600));
    usleep(1000);
  }
}

int rename(const char *from, const char *to) {
  wait_for_the_disk(to);
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int unlink(const char *path) {
  wait_for_the_disk(path);
  return unlinkat(AT_FDCWD, path, 0);
}
