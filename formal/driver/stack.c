/* Coq's functions on lists recur once for each item, and the usual stack of 8 MiB is too small for
   a hundred thousand patches. If it cannot be raised, such a certificate gets no verdict. */

#include <caml/mlvalues.h>
#include <sys/resource.h>

value raise_stack_limit(value bytes) {
  struct rlimit limit;
  rlim_t wanted = Long_val(bytes);
  if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < wanted) {
    limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
    setrlimit(RLIMIT_STACK, &limit);
  }
  return Val_unit;
}
