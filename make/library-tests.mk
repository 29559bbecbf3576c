# The C programs of tests/library.

test-programs: build/ctests/cases build/ctests/replay build/ctests/formats build/ctests/steady \
	build/ctests/frames build/ctests/draws build/ctests/libcounting.so

LINK_GUARD = -L$(LIBRARY_FOLDER) -lGLESv2 -lEGL

build/ctests/cases: $(wildcard ctests/cases/*.[ch]) $(HARNESS) include/glesguard.h | library
	@mkdir -p $(@D)
	$(CC) $(CTEST_FLAGS) $(filter %.c,$^) -o $@ $(LINK_GUARD)

$(addprefix build/ctests/,replay frames draws formats steady): build/ctests/%: ctests/%.c ctests/random.h \
		$(HARNESS)
	@mkdir -p $(@D)
	$(CC) $(CTEST_FLAGS) $(filter %.c,$^) -o $@ -lGLESv2 -lEGL

build/ctests/libcounting.so: ctests/counting.c
	@mkdir -p $(@D)
	$(CC) $(CTEST_FLAGS) -shared -fPIC $< -o $@
