// A panel's row is 128 bytes, and Y0 to Y3 hold the sum for one row.

#define CLEAR_ROW \
	VXORPD Y0, Y0, Y0; \
	VXORPD Y1, Y1, Y1; \
	VXORPD Y2, Y2, Y2; \
	VXORPD Y3, Y3, Y3

#define LOAD_ROW(from, a, b, c, d) \
	VMOVUPD (from), a;   \
	VMOVUPD 32(from), b; \
	VMOVUPD 64(from), c; \
	VMOVUPD 96(from), d

#define STORE_ROW(to) \
	VMOVUPD Y0, (to);   \
	VMOVUPD Y1, 32(to); \
	VMOVUPD Y2, 64(to); \
	VMOVUPD Y3, 96(to)

#define ADD_ROW(from, weight) \
	VFMADD231PD (from), weight, Y0;   \
	VFMADD231PD 32(from), weight, Y1; \
	VFMADD231PD 64(from), weight, Y2; \
	VFMADD231PD 96(from), weight, Y3

// ROW_ADDRESS points reg at the row of panel whose number is list[k].
#define ROW_ADDRESS(list, k, panel, reg) \
	MOVLQSX (list)(k*4), reg; \
	SHLQ    $7, reg;          \
	ADDQ    panel, reg
