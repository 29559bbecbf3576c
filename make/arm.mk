# `make test-arm`: both ARM builds, on emulated devices. See docs/arm.md.

ARM_TARGETS = aarch64-unknown-linux-gnu armv7-unknown-linux-gnueabihf
# It builds much sooner than `release`, and its overflow checks matter on 32 bits.
ARM_PROFILE ?= dev
ARM_MAKE = CARGO_PROFILE_DEV_DEBUG=0 $(MAKE) PROFILE=$(ARM_PROFILE)

.PHONY: test-arm arm-builds arm-programs
test-arm: arm-builds
	$(CARGO) test $(TEST_FLAGS) --test arm --no-fail-fast -- --ignored

arm-builds: base-setup
	@scripts/install-packages.sh g++-aarch64-linux-gnu g++-arm-linux-gnueabihf
	for target in $(ARM_TARGETS); do $(ARM_MAKE) TARGET=$$target all arm-programs || exit; done

ifdef TARGET
RIG = scripts/on-device.sh $(TARGET)
ARM_BUILD = $(TREE)/ctests
ARM_FLAGS = $(CTEST_FLAGS) -D_GNU_SOURCE -DWITHOUT_GLX -DWITHOUT_PIXELS
ARM_CC = $(RIG) cc $(ARM_FLAGS)
ARM_GUARD = -L$(LIBRARY_FOLDER) -Wl,--disable-new-dtags,-rpath,$(abspath $(LIBRARY_FOLDER))
ARM_SCENARIO = ctests/process/scenario.c ctests/process/scenario.h

ARM_PROGRAMS = $(addprefix $(ARM_BUILD)/,batch replay formats arguments manners guest linked-system \
	linked-guard loaded plugin_host throwing callers callers-with-tables)
ARM_LIBRARIES = $(addprefix $(ARM_BUILD)/,exec_in_emulator.so dlsym_hook.so gl_wrapper.so \
	malloc_wrapper.so)

arm-programs: $(ARM_PROGRAMS) $(ARM_LIBRARIES) $(ARM_BUILD)/vendor/late_host

$(ARM_BUILD)/batch: ctests/arm/batch.c $(wildcard ctests/cases/*.[ch]) $(HARNESS) include/glesguard.h
$(ARM_BUILD)/batch: private ARM_FLAGS += -Dmain=run_one_case
$(ARM_BUILD)/replay $(ARM_BUILD)/formats: $(ARM_BUILD)/%: ctests/%.c ctests/random.h $(HARNESS)
$(ARM_BUILD)/arguments: ctests/arm/arguments.c $(HARNESS)
$(ARM_BUILD)/callers $(ARM_BUILD)/callers-with-tables: ctests/arm/callers.c $(HARNESS)
$(ARM_BUILD)/callers: private ARM_FLAGS += -O2 -fomit-frame-pointer
$(ARM_BUILD)/callers-with-tables: private ARM_FLAGS += -O2 -fomit-frame-pointer -funwind-tables
$(ARM_BUILD)/manners $(ARM_BUILD)/guest: $(ARM_BUILD)/%: ctests/process/%.c $(HARNESS)
$(ARM_BUILD)/linked-system $(ARM_BUILD)/linked-guard: ctests/process/linked.c $(ARM_SCENARIO)
$(ARM_BUILD)/loaded: ctests/process/loaded.c $(ARM_SCENARIO)
$(ARM_BUILD)/plugin_host: ctests/process/plugin_host.c $(ARM_SCENARIO)
$(ARM_BUILD)/throwing: ctests/process/throwing.cpp $(HARNESS)
$(ARM_BUILD)/throwing: private ARM_CC = $(RIG) c++ $(ARM_FLAGS) $(filter %.cpp,$^) -x c
$(addprefix $(ARM_BUILD)/,batch linked-guard throwing): private ARM_FLAGS += $(ARM_GUARD)

$(ARM_PROGRAMS): ctests/arm/no_fences.c | library
	@mkdir -p $(@D)
	$(ARM_CC) $(filter %.c,$^) -o $@ -Wl,--export-dynamic-symbol=poll,--as-needed -lGLESv2 -lEGL -lm

$(ARM_BUILD)/exec_in_emulator.so: ctests/arm/exec_in_emulator.c
$(filter-out %/exec_in_emulator.so,$(ARM_LIBRARIES)): $(ARM_BUILD)/%.so: ctests/process/libraries/%.c
# Only a tail call keeps RTLD_NEXT working for Mesa's drm-shim.
$(ARM_BUILD)/dlsym_hook.so: private ARM_FLAGS += -O2
$(ARM_LIBRARIES):
	@mkdir -p $(@D)
	$(ARM_CC) -shared -fPIC -Wl,-Bsymbolic-functions $^ -o $@

# Only an old-style run path comes before the rig's LD_LIBRARY_PATH.
$(ARM_BUILD)/vendor/late_host: $(wildcard ctests/process/vendor/*) ctests/process/linked.c $(ARM_SCENARIO)
	ctests/process/vendor/build.sh $(@D) "$$($(RIG) root)/gl/libEGL.so" $(ARM_CC) -Wl,--disable-new-dtags
endif
