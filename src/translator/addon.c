/* Makes the translated kernels a Node-API addon. It needs no C library, so one build loads on any system of its kind.
 * Only the kernels use the wide instructions, so it also loads where they cannot run. */
#include <cpuid.h>
#include <immintrin.h>
#include <node_api.h>

#ifdef __clang__
#define SHUFFLE(lane, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(lane, a, b, ...) __builtin_shuffle(a, b, (lane __attribute__((vector_size(sizeof(a))))){__VA_ARGS__})
#endif

#include KERNELS

/* The processor must have the instructions, and the system must save their registers. */
static bool can_run(void) {
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
  __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  const unsigned registers = VECTOR_BYTES == 64 ? 0xe6 : 0x06;
  const unsigned instructions = VECTOR_BYTES == 64 ? bit_AVX512F | bit_AVX512DQ : bit_AVX2;
  return (a & registers) == registers && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & instructions) == instructions;
}

/* A kernel finds its arguments in the memory, which is three times as fast as passing them. */
#define ENTRY(name)                                                    \
  static napi_value call_##name(napi_env env, napi_callback_info info) { \
    void *memory;                                                      \
    napi_get_cb_info(env, info, NULL, NULL, NULL, &memory);            \
    name(memory);                                                      \
    return NULL;                                                       \
  }
EACH_KERNEL(ENTRY)

static void offer(napi_env env, napi_value object, const char *name, napi_callback entry, void *data) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, entry, data, &function);
  napi_set_named_property(env, object, name, function);
}

/* Of the typed array that is the one argument. */
static char *first_byte(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value view;
  void *data = NULL;
  napi_get_cb_info(env, info, &count, &view, NULL, NULL);
  napi_get_typedarray_info(env, view, NULL, NULL, &data, NULL, NULL);
  return data;
}

/* The kernels of one memory. */
static napi_value bind(napi_env env, napi_callback_info info) {
  char *memory = first_byte(env, info);
  napi_value kernels;
  napi_create_object(env, &kernels);
#define OFFER(name) offer(env, kernels, #name, call_##name, memory);
  EACH_KERNEL(OFFER)
  return kernels;
}

static napi_value address_of(napi_env env, napi_callback_info info) {
  napi_value address;
  napi_create_int64(env, (int64_t)first_byte(env, info), &address);
  return address;
}

NAPI_MODULE_INIT() {
  if (!can_run()) return exports;
  offer(env, exports, "bind", bind, NULL);
  offer(env, exports, "addressOf", address_of, NULL);
  return exports;
}
