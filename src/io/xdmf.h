/* The XDMF 2 index that ParaView reads a series of snapshots through. */
#pragma once

#include "base/text.h"
#include "io/header.h"

extern const char xdmf_opening[], xdmf_closing[];

/* One snapshot. The file is named relative to the index, so the folder may move. */
void xdmf_append(Text *index, const char *file, const Header *header);
