// Preloaded into Kea, this answers time() from the file that LAB_CLOCK names. See clock.py.
#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

time_t time(time_t* result) {
  char text[32] = "";
  const int file = open(getenv("LAB_CLOCK"), O_RDONLY | O_CLOEXEC);
  if (file < 0 || read(file, text, sizeof text - 1) <= 0) abort();
  close(file);
  const time_t now = strtoll(text, NULL, 10);
  if (result) *result = now;
  return now;
}
