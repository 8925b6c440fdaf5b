# Usage: garden.rb FILE N. Dumps a heap with N live pairs and N dead ones in turn, and prints how many
# slots Ruby's own collector finds alive afterwards, and how many there were.
require "objspace"

def plant(count)
  count.times do
    $kept = [$kept, "\xFF\"}\n".dup]
    [$kept, $kept]
  end
end

File.open(ARGV[0], "w") do |file|
  GC.start
  GC.disable
  plant(Integer(ARGV[1]))
  ObjectSpace.dump_all(output: file, full: true)
  slots = GC.stat(:heap_available_slots)
  GC.enable
  GC.start
  puts GC.stat(:heap_marked_slots), slots
end
