<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up service boundaries for the sample campus. The point is a hole in the city's area. -->
<findServiceResponse xmlns="urn:ietf:params:xml:ns:lost1" xmlns:gml="http://www.opengis.net/gml">
  <mapping expires="NO-EXPIRATION" lastUpdated="2026-01-01T00:00:00Z" source="lost.example" sourceId="1">
    <displayName xml:lang="en">City police</displayName>
    <service>urn:service:sos.police</service>
    <serviceBoundary profile="geodetic-2d">
      <gml:Polygon srsName="urn:ogc:def:crs:EPSG::4326">
        <gml:exterior><gml:LinearRing><gml:posList>
          -33.88 151.19  -33.88 151.23  -33.85 151.23  -33.85 151.19  -33.88 151.19
        </gml:posList></gml:LinearRing></gml:exterior>
        <gml:interior><gml:LinearRing><gml:posList>
          -33.859 151.213  -33.855 151.213  -33.855 151.217  -33.859 151.217  -33.859 151.213
        </gml:posList></gml:LinearRing></gml:interior>
      </gml:Polygon>
    </serviceBoundary>
    <uri>sip:city@police.example</uri>
  </mapping>
  <mapping expires="NO-EXPIRATION" lastUpdated="2026-01-01T00:00:00Z" source="lost.example" sourceId="2">
    <displayName xml:lang="en">Harbour police</displayName>
    <service>urn:service:sos.police</service>
    <serviceBoundary profile="geodetic-2d">
      <gml:Polygon srsName="urn:ogc:def:crs:EPSG::4326">
        <gml:exterior><gml:LinearRing><gml:posList>
          -33.859 151.213  -33.859 151.217  -33.855 151.217  -33.855 151.213  -33.859 151.213
        </gml:posList></gml:LinearRing></gml:exterior>
      </gml:Polygon>
    </serviceBoundary>
    <uri>sip:harbour@police.example</uri>
  </mapping>
  <path><via source="lost.example"/></path>
</findServiceResponse>
