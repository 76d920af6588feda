// UNLESS_AVX2 hands a call over to its portable twin, where the CPU cannot run the rest.
#define UNLESS_AVX2(twin) \
	CMPB ·useAVX2(SB), $0 \
	JNE  2(PC)            \
	JMP  twin(SB)
