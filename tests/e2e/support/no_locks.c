/* Preloaded, it makes every disk one that has no locks, as Lustre may be. */
#include <errno.h>

int flock(int file, int operation) {
  (void)file;
  (void)operation;
  errno = ENOSYS;
  return -1;
}
