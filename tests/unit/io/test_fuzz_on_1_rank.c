/* Damages a checkpoint in every place. $SPUME_FUZZ_ROUNDS lengthens the random part. */
#include "base/memory.h"
#include "made_up_state.h"

static State state;
static char *path;
static Text sound;

static void write_sound_file(void) {
  open_scratch();
  state = state_create((int[]){4, 3, 2}, (int[]){1, 1, 1}, true);
  ck_assert(state_save(&state, 1, 40));
  path = folder_numbered_path(&folder, checkpoint_numbering, 1);
  sound = read_file(path);
}

static void clean_up(void) {
  free(sound.data);
  free(path);
  field_destroy(&state.field);
  close_scratch();
}

static ReadResult load(const char *bytes, size_t count) {
  write_file(path, bytes, count);
  error = (Error){0};
  Header header;
  const ReadResult result = state_load(&state, 1, &header);
  header_free(&header);
  ck_assert_int_eq(error.status, result == READ_OK ? STATUS_OK : STATUS_BAD_INPUT);
  return result;
}

START_TEST(a_flipped_bit_in_any_byte_is_caught) {
  for (size_t byte = 0; byte < sound.length; byte++) {
    sound.data[byte] ^= 1 << byte % 8;
    ck_assert_msg(load(sound.data, sound.length) == READ_DAMAGED, "byte %zu", byte);
    sound.data[byte] ^= 1 << byte % 8;
  }
  ck_assert_int_eq(load(sound.data, sound.length), READ_OK);
}
END_TEST

START_TEST(a_truncation_is_caught) {
  for (size_t length = 0; length < sound.length; length += 13)
    ck_assert_msg(load(sound.data, length) == READ_DAMAGED, "%zu bytes", length);
  ck_assert_int_eq(load(sound.data, sound.length - 1), READ_DAMAGED);
}
END_TEST

/* Zeros, ones, noise, or a copy of another part of the file. */
static void spoil(char *bytes, unsigned *seed) {
  const size_t length = 1 + rand_r(seed) % (1 << rand_r(seed) % 10);
  char *place = bytes + rand_r(seed) % (sound.length - length);
  const char *elsewhere = sound.data + rand_r(seed) % (sound.length - length);
  const int kind = rand_r(seed) % 4;
  for (size_t n = 0; n < length; n++)
    place[n] = (char)(kind == 0 ? 0 : kind == 1 ? -1 : kind == 2 ? rand_r(seed) : elsewhere[n]);
}

START_TEST(random_damage_is_caught) {
  const char *setting = getenv("SPUME_FUZZ_ROUNDS");
  const unsigned rounds = setting ? strtoul(setting, NULL, 10) : 2000;
  for (unsigned round = 0; round < rounds; round++) {
    unsigned seed = round;
    char *bytes = duplicate(sound.data, sound.length);
    do
      spoil(bytes, &seed);
    while (rand_r(&seed) % 3 == 0);
    const bool changed = memcmp(bytes, sound.data, sound.length) != 0;
    ck_assert_msg(load(bytes, sound.length) == (changed ? READ_DAMAGED : READ_OK), "round %u",
                  round);
    free(bytes);
  }
}
END_TEST

void add_tests(TCase *tests) {
  io_initialise();
  tcase_add_checked_fixture(tests, write_sound_file, clean_up);
  tcase_add_test(tests, a_flipped_bit_in_any_byte_is_caught);
  tcase_add_test(tests, a_truncation_is_caught);
  tcase_add_test(tests, random_damage_is_caught);
}
