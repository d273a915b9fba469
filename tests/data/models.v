// Modules that are called like the cells of cells.lib: equal to them, different, and a stub.
module DFFR (input CK, D, RN, output reg Q);
  always @(posedge CK or negedge RN) if (!RN) Q <= 0; else Q <= D;
endmodule

module TBUF (Y, A, EN);
  output Y;
  input A, EN;
  bufif0 (Y, A, EN);
endmodule

module INV (output Y, input A);
endmodule

module models (input clock, a, b, output y, inout pad);
  INV turn (n, a);
  DFFR hold (.CK(clock), .D(n), .RN(b), .Q(y));
  TBUF drive (pad, y, b);
endmodule
