// What Icarus Verilog needs to know of the types that the random designs use and do not define.

// cells.lib
module INV(input A, output Y); not (Y, A); endmodule
module NAND(input A, B, output Y); nand (Y, A, B); endmodule
module NOR(input A, B, output Y); nor (Y, A, B); endmodule
module XOR(input A, B, output Y); xor (Y, A, B); endmodule
module TRI(input A, E, output Y); bufif1 (Y, A, E); endmodule
module DFF(input C, D, output reg Q = 0); always @(posedge C) Q <= D; endmodule

// Yosys's
module \$_MUX_ (input A, B, S, output Y); assign Y = S ? B : A; endmodule
module \$_TBUF_ (input A, E, output Y); bufif1 (Y, A, E); endmodule
module \$_FF_ (input D, output reg Q = 0); always @(bench.sample) Q <= D; endmodule
module \$_DFF_P_ (input C, D, output reg Q = 0); always @(posedge C) Q <= D; endmodule
module \$_DFF_N_ (input C, D, output reg Q = 0); always @(negedge C) Q <= D; endmodule

// Black boxes of which simresub knows nothing.
module ext_and #(parameter P = 0, Q = 0) (input a, b, output y);
  assign y = a & ~b;
  initial $display("%m ", P, " ", P / 2, " ", Q, " ", Q / 2);
endmodule
module ext_or #(parameter P = 0, Q = 0) (input a, b, output y);
  assign y = a | ~b;
  initial $display("%m ", P, " ", P / 2, " ", Q, " ", Q / 2);
endmodule
module ext_floats(input a, output y); assign y = a === 1'bz; endmodule
module ext_pull(input a, inout y); assign (weak0, weak1) y = a; endmodule
