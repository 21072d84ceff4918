#!/bin/sh
# Two markers, of which the second is lost once; and a body that is turned a quarter about Z.
tr '|' '\t' >markers.qtm <<'END'
NO_OF_FRAMES|2
NO_OF_MARKERS|2
FREQUENCY|120
DATA_INCLUDED|3D
EVENT|Start|2|0.00833
MARKER_NAMES|Left Knee|Ankle
Frame|Time|Left Knee X|Left Knee Y|Left Knee Z|Ankle X|Ankle Y|Ankle Z
1|0.00000|100.500|200.000|450.000|110.000|210.000|90.000
2|0.00833|101.500|200.000|450.000|0.000|0.000|0.000
END
tr '|' '\t' >body.qtm <<'END'
NO_OF_FRAMES|2
NO_OF_BODIES|1
FREQUENCY|100
DATA_INCLUDED|6D
BODY_NAMES|Head
10.0|20.0|1500.0|0|0|90|0.35|0|1|0|-1|0|0|0|0|1|
0.0|0.0|0.0|0|0|0|-1|0|0|0|0|0|0|0|0|0|
END
