// Runs fpga.v beside the netlist that was made of it, which is called `mapped`. A bit of the RTL is
// unknown only while it comes from a word that was never written.
module bench;
  reg clock = 0, reset = 1, write = 0;
  reg [7:0] a = 0, b = 0;
  reg [3:0] select = 0;
  wire [28:0] x, y;
  integer cycle, place, seed = 1, known = 0, wrong = 0;

  top rtl(clock, reset, write, a, b, select, x[7:0], x[11:8], x[19:12], x[23:20], x[24], x[25], x[26],
          x[27], x[28]);
  mapped netlist(.clock(clock), .reset(reset), .write(write), .a(a), .b(b), .select(select),
                 .sum(y[7:0]), .count(y[11:8]), .word(y[19:12]), .nibble(y[23:20]), .picked(y[24]),
                 .less(y[25]), .never(y[26]), .not_write(y[27]), .again(y[28]));
  initial begin
    for (cycle = 0; cycle < 600; cycle = cycle + 1) begin
      #5 for (place = 0; place < 29; place = place + 1) begin
        known = known + (x[place] !== 1'bx);
        wrong = wrong + (x[place] !== 1'bx && x[place] !== y[place]);
      end
      clock = 1;
      #5 clock = 0;
      {write, a, b, select} = $random(seed);
      reset = cycle % 50 == 49;
    end
    $display("%0s", wrong ? "different" : known < 600 * 27 ? "mostly unknown" : "alike");
    $finish;
  end
endmodule
