// The demo's design: a small signal-processing accelerator with a register file, a three-stage
// pipeline, a saturating multiply-accumulate unit, a CRC unit and an interrupt controller.
// accelerator.aig is made from it with
//   yosys -q -p 'synth -flatten -noabc -top accelerator; dffunmap; aigmap; opt_clean -purge;
//                write_aiger -symbols raw.aig' accelerator.v
//   simresub convert raw.aig -o - --format blif | simresub convert - -o accelerator.aig
// The way through BLIF merges the gates that Yosys repeats, which would flatter any optimiser.

module alu (
    input      [ 3:0] op,
    input      [31:0] a,
    input      [31:0] b,
    output reg [31:0] y
);
  reg [5:0] ones, leading;
  integer i;
  always @* begin
    ones = 0;
    leading = 32;
    for (i = 0; i < 32; i = i + 1) begin
      ones = ones + a[i];
      if (a[i]) leading = 31 - i;
    end
    case (op)
      0: y = a + b;
      1: y = a - b;
      2: y = a & b;
      3: y = a | b;
      4: y = a ^ b;
      5: y = a << b[4:0];
      6: y = a >> b[4:0];
      7: y = $signed(a) >>> b[4:0];
      8: y = $signed(a) < $signed(b);
      9: y = a < b;
      10: y = $signed(a) < $signed(b) ? a : b;
      11: y = a > b ? a - b : b - a;
      12: y = ones;
      13: y = leading;
      14: y = {a[7:0], a[15:8], a[23:16], a[31:24]};
      default: y = b;
    endcase
  end
endmodule

module saturating_mac (
    input  signed [11:0] a,
    input  signed [11:0] b,
    input  signed [31:0] sum,
    output        [31:0] y,
    output               overflow
);
  wire signed [23:0] product = a * b;
  wire signed [32:0] exact = sum + product;
  assign overflow = exact[32] != exact[31];
  assign y = overflow ? {exact[32], {31{~exact[32]}}} : exact[31:0];
endmodule

module crc32_byte (
    input      [31:0] crc,
    input      [ 7:0] data,
    output reg [31:0] y
);
  integer i;
  always @* begin
    y = crc ^ data;
    for (i = 0; i < 8; i = i + 1) y = y[0] ? (y >> 1) ^ 32'hedb88320 : y >> 1;
  end
endmodule

module accelerator (
    input             clock,
    input             reset,
    input             command_valid,
    output            command_ready,
    input      [31:0] command,
    output reg        result_valid,
    input             result_ready,
    output reg [31:0] result,
    input      [ 6:0] events,
    output            interrupt,
    output reg [ 2:0] cause
);
  localparam ALU = 0, ALU_IMMEDIATE = 1, MAC = 2, CRC = 3, SEND = 4, MASK = 5, ACKNOWLEDGE = 6;

  reg [31:0] registers[0:7];
  reg [31:0] a, b, written;
  reg [2:0] unit, target, written_target;
  reg [3:0] op;
  reg executing, writing;
  reg [1:0] bytes_done;
  reg [7:0] pending, mask;

  wire [31:0] alu_y, mac_y, crc_y;
  wire overflow;
  reg [31:0] accumulator;
  alu alu (op, a, b, alu_y);
  saturating_mac mac (a[11:0], b[11:0], op[0] ? 32'd0 : accumulator, mac_y, overflow);
  crc32_byte crc (a, b[7:0], crc_y);

  wire [31:0] y = unit == MAC ? mac_y : unit == CRC ? crc_y : alu_y;
  wire more_bytes = executing && unit == CRC && bytes_done != op[1:0];
  wire blocked = executing && unit == SEND && result_valid && !result_ready;
  wire produces = executing && unit <= CRC && !more_bytes;
  assign command_ready = !more_bytes && !blocked;
  assign interrupt = |(pending & mask);

  // A result still in the pipeline takes the place of the register's old value.
  wire [2:0] source_a = command[21:19], source_b = command[18:16];
  wire [31:0] operand_a = produces && target == source_a ? y :
      writing && written_target == source_a ? written : registers[source_a];
  wire [31:0] operand_b = produces && target == source_b ? y :
      writing && written_target == source_b ? written : registers[source_b];

  integer i;
  always @* begin
    cause = 0;
    for (i = 7; i >= 0; i = i - 1) if (pending[i] && mask[i]) cause = i;
  end

  always @(posedge clock) begin
    if (command_ready) begin
      executing <= command_valid;
      {unit, op, target} <= command[31:22];
      a <= operand_a;
      b <= command[31:29] == ALU_IMMEDIATE ? {{16{command[15]}}, command[15:0]} : operand_b;
      bytes_done <= 0;
    end else if (more_bytes) begin
      a <= crc_y;
      b <= b >> 8;
      bytes_done <= bytes_done + 1;
    end

    {writing, written_target, written} <= {produces, target, y};
    if (writing) registers[written_target] <= written;
    if (executing && unit == MAC) accumulator <= mac_y;
    if (executing && unit == MASK) mask <= a[7:0];
    pending <= pending & ~(executing && unit == ACKNOWLEDGE ? a[7:0] : 8'd0) |
        {events, executing && unit == MAC && overflow};

    if (result_ready) result_valid <= 0;
    if (executing && unit == SEND && !blocked) {result_valid, result} <= {1'b1, a};
    if (reset) {executing, writing, result_valid, pending, mask, accumulator} <= 0;
  end
endmodule
