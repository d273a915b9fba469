// What netlists from layout hold: directives, marks, pins for power and ports that are expressions.
`timescale 1ns / 1ps
`ifndef MARKS
`define MARKS
`define DELAY(name, from, to = ) (* keep *) INV name (.A(from), .Y(to), .VDD(VDD), .VNW(VDD));
`define WIDTH 2

`celldefine
module NAND2 (Y, A, B);
  output Y;
  input A, B;
  nand (Y, A, B);
endmodule
`endcelldefine

module marks (
`ifdef POWER
    VSS,
`endif
    VDD, clock, .data({high, low}), pulse, rest[`WIDTH-1:0]);
  input VDD, clock, high, low;
  output pulse;
  output [`WIDTH-1:0] rest;
  (* dont_touch = "true" *) wire both = (high & low) | (high & low & clock);
  reg seen /* synthesis preserve */;
  `DELAY(slow, clock, late)
  `DELAY(spare, low)
  NAND2 join_ (pulse, clock, late);
  (* keep *) not turn (rest[0], both);
  always @(posedge pulse) seen <= both;
  assign rest[1] = seen;
endmodule
`endif
