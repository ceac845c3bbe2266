// A queue of four bytes. With BUGGY defined, it accepts a write when it is full.
module fifo (
    input clk,
    input write,
    input read,
    input [7:0] data_in,
    output [7:0] data_out
);
  reg [7:0] slots[0:3];
  reg [1:0] head = 0, tail = 0;
  reg [2:0] count = 0;

`ifdef BUGGY
  wire writing = write;
`else
  wire writing = write && count != 4;
`endif
  wire reading = read && count != 0;
  assign data_out = slots[head];

  always @(posedge clk) begin
    if (writing) slots[tail] <= data_in;
    tail  <= tail + writing;
    head  <= head + reading;
    count <= count + writing - reading;
  end

  // A byte that is written to an empty queue is the next one out.
  reg was_first = 0;
  reg [7:0] last_in;
  always @(posedge clk) begin
    was_first <= writing && count == 0;
    last_in   <= data_in;
  end

  always @* begin
    assert (count <= 4);
    assert (tail == head + count[1:0]);
    if (was_first) assert (data_out == last_in);
  end
endmodule
