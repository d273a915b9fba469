// The constants of the certificate format, which docs/certificates.md describes.
#pragma once

#define CERTIFICATE_MAGIC "simresub certificate "
#define CERTIFICATE_VERSION "1\n"

// A record's first number.
typedef enum { RECORD_START, RECORD_ROUND, RECORD_PART, RECORD_END } RecordKind;
// A step's first number.
typedef enum { STEP_GATE, STEP_COPY, STEP_CLAIM, STEP_EXPORT } StepKind;

enum { CERTIFICATE_SLOTS = 16 };
// A number takes seven bits from each byte, the lowest first. The eighth says that more follow.
enum { NUMBER_BITS = 7, NUMBER_GOES_ON = 1 << NUMBER_BITS };
