#include "core/codec/civic_fit.h"

#include <gmock/gmock.h>

namespace geoconf {
namespace {

using namespace std::literals;

// A language, city, street, landmark, postal code and room; then the city in German.
const Bytes kMain =
    "\2CH\0\2fr\3\4Bern\x15\5Tower\x18\4"
    "3000\x1c\1"
    "7\x22\3Elm"s;
const Bytes kTranslated = kMain + "\0\2de\3\4Bern"s;

TEST(CivicFit, WhatFitsStaysWhole) {
  EXPECT_EQ(fit_civic(kTranslated, kTranslated.size())->value, kTranslated);
}

TEST(CivicFit, TranslationsGoFirst) {
  const auto fitted = fit_civic(kTranslated, kTranslated.size() - 1).value();
  EXPECT_EQ(fitted.value, kMain);
  EXPECT_TRUE(fitted.lost_translations && fitted.dropped.empty());
}

TEST(CivicFit, TheLandmarkGoesBeforeThePostalCode) {
  EXPECT_THAT(fit_civic(kMain, kMain.size() - 1)->dropped, testing::ElementsAre(CivicType{21}));
}

TEST(CivicFit, StreetAndRoomAreNeverLost) {
  const Bytes least =
      "\2CH\0\2fr\3\4Bern\x1c\1"
      "7\x22\3Elm"s;
  EXPECT_EQ(fit_civic(kMain, least.size())->value, least);
  EXPECT_FALSE(fit_civic(kMain, least.size() - 1));
}

}  // namespace
}  // namespace geoconf
