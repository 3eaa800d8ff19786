// The version of xeval. The build reads it from here.

#pragma once

#define XEVAL_VERSION "0.4.0"
