#include <gmock/gmock.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // The properties are seeded, so a failure repeats. Set RC_PARAMS to explore further.
  setenv("RC_PARAMS", "seed=3825 max_success=2000", 0);
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
