#include "core/location/point.h"

#include <GeographicLib/Ellipsoid.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <cmath>
#include <numbers>

#include "core/text/error.h"
#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {

using GeographicLib::Ellipsoid;
using GeographicLib::Geodesic;

double wrap_longitude(double degrees) {
  return std::remainder(degrees, 360.0);
}

Point::Point(Latitude latitude, Longitude longitude)
    : latitude_(latitude.degrees), longitude_(longitude.degrees) {
  if (!(std::abs(latitude_) <= 90)) {
    const bool fits_swapped = std::abs(latitude_) <= 180 && std::abs(longitude_) <= 90;
    throw InputError("latitude {} is out of range; it must lie between -90 and 90{}",
                     quote(format_number(latitude_)),
                     fits_swapped ? ". Are latitude and longitude swapped?" : "");
  }
  if (!(std::abs(longitude_) <= 180)) {
    throw InputError("longitude {} is out of range; it must lie between -180 and 180",
                     quote(format_number(longitude_)));
  }
}

Meters Point::distance_to(Point other) const {
  double meters = 0;
  Geodesic::WGS84().Inverse(latitude_, longitude_, other.latitude_, other.longitude_, meters);
  return {meters};
}

Point Point::moved(double azimuth, Meters distance) const {
  Point end = *this;
  Geodesic::WGS84().Direct(latitude_, longitude_, azimuth, distance.value, end.latitude_,
                           end.longitude_);
  return end;
}

Meters northward_length(Point point, double degrees) {
  return {Ellipsoid::WGS84().MeridionalCurvatureRadius(point.latitude()) * degrees *
          std::numbers::pi / 180};
}

Meters eastward_length(Point point, double degrees) {
  return {Ellipsoid::WGS84().CircleRadius(point.latitude()) * degrees * std::numbers::pi / 180};
}

std::string to_string(Point point) {
  return format_number(point.latitude(), 10) + ", " + format_number(point.longitude(), 10);
}

}  // namespace geoconf
