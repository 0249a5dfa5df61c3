#include "io/quote.h"

#include <string.h>

/* The length of the well-formed UTF-8 character at `bytes` (RFC 3629), or 0. */
static int character_length(const unsigned char *bytes) {
  const int lead = bytes[0];
  if (lead < 0x80)
    return 1;
  if (lead < 0xc2 || lead > 0xf4)
    return 0;
  /* The second byte rules out overlong forms, surrogates and code points past U+10FFFF. */
  const int lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  const int highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  if (bytes[1] < lowest || bytes[1] > highest)
    return 0;
  const int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (int n = 2; n < length; n++)
    if ((bytes[n] & 0xc0) != 0x80)
      return 0;
  return length;
}

void quote_json(Text *out, const char *text) {
  text_append(out, "\"");
  while (*text) {
    const int length = character_length((const unsigned char *)text);
    if (length == 0)
      text_append(out, "\\ufffd");
    else if (*text == '"' || *text == '\\')
      text_append(out, "\\%c", *text);
    else if ((unsigned char)*text < ' ')
      text_append(out, "\\u%04x", (unsigned)*text);
    else
      text_append_bytes(out, text, length);
    text += length ? length : 1;
  }
  text_append(out, "\"");
}

void quote_csv(Text *out, const char *text) {
  const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
  const bool formula = *text && strchr("=+-@\t\r", *text);
  text_append(out, "%s%s", quote, formula ? "'" : "");
  for (; *text; text++)
    text_append(out, "%s%c", *text == '"' ? "\"" : "", *text);
  text_append(out, "%s", quote);
}
