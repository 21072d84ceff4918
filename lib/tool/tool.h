/* What a program needs. */
#ifndef TOOL_TOOL_H
#define TOOL_TOOL_H

#include "geometry/pose.h"
#include "tool/emit.h"
#include "tool/loop.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/options.h"
#include "tool/output.h"
#include "tool/require.h"

#endif
