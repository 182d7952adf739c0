# How each system names and links a shared library. Any but Linux and macOS gets the plainest flags.

SYSTEM ?= $(shell uname -s)
MAJOR := $(firstword $(subst ., ,$(VERSION)))

# The file, the name that programs load it by, and the name that they are linked with.
SHARED := libselfsim.so.$(VERSION)
SONAME := libselfsim.so.$(MAJOR)
LINK_NAME := libselfsim.so
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME)

ifeq ($(SYSTEM),Linux)
SYSTEM_LDFLAGS := -Wl,--as-needed
# FFTW keeps a pointer to the lock that we give its planner, so dlclose() must unload nothing.
SHARED_FLAGS += -Wl,-z,nodelete
else
# Homebrew, MacPorts and the BSDs' ports keep GSL and FFTW where the compiler does not look.
SYSTEM_CPPFLAGS := $(shell pkg-config --cflags gsl fftw3)
SYSTEM_LDFLAGS := $(shell pkg-config --libs-only-L gsl fftw3)
endif

ifeq ($(SYSTEM),Darwin)
SHARED := libselfsim.$(VERSION).dylib
SONAME := libselfsim.$(MAJOR).dylib
LINK_NAME := libselfsim.dylib
SHARED_FLAGS = -dynamiclib -install_name @rpath/$(SONAME) -current_version $(VERSION)
SYSTEM_LIBS := -liconv
endif
