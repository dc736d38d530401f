# Runs a formula's install and test steps with the few Homebrew methods that they use: ruby brew.rb FORMULA FOLDER
# Without a folder it prints what each platform would load, as tapping does.
require "digest"
require "fileutils"
require "pathname"

Destination = Struct.new(:path) do
  def install(what)
    from, to = what.is_a?(Hash) ? what.first : [what, File.basename(what)]
    path.mkpath
    FileUtils.cp(from, path/to, preserve: true)
  end

  def /(name) = path/name
  def to_s = path.to_s
end

class Formula
  FACTS = {}
  FOLDER = ARGV[1] && Pathname(ARGV[1])

  class << self
    %i[desc homepage version license url sha256].each { |name| define_method(name) { |value| FACTS[name] = value } }
    def depends_on(need) = (FACTS[:needs] ||= []) << (need.is_a?(Hash) ? need[:arch] : need)
    def on_macos = $platform.include?("darwin") && yield
    def on_linux = $platform.include?("linux") && yield
    def on_arm = $platform.match?(/arm64|aarch64/) && yield
    def on_intel = $platform.include?("x86_64") && yield
    def test(&block) = FACTS[:test] = block
  end

  %w[bin man1 doc bash_completion zsh_completion fish_completion].each do |name|
    define_method(name) { Destination.new(FOLDER/"prefix"/name) }
  end

  def version = FACTS[:version]
  def testpath = FOLDER/"test"
  def system(*words) = Kernel.system(*words.map(&:to_s), exception: true)
  def shell_output(command) = `#{command}`.tap { raise "#{command} failed" unless $?.success? }
  def assert_match(part, text) = text.include?(part) || raise("#{part} is not in #{text}")
end

unless Formula::FOLDER
  %w[arm64-darwin x86_64-darwin aarch64-linux x86_64-linux].each do |platform|
    $platform = platform
    Formula::FACTS.clear
    load ARGV[0]
    puts [platform, Formula::FACTS.fetch(:url), *Formula::FACTS[:needs].grep(Symbol)].join(" ")
    Object.send(:remove_const, :Brain)
  end
  exit
end

$platform = RUBY_PLATFORM
load ARGV[0]
archive = Formula::FACTS.fetch(:url).delete_prefix("file://")
raise "wrong sha256" unless Digest::SHA256.file(archive).hexdigest == Formula::FACTS.fetch(:sha256)

Dir.chdir(Formula::FOLDER) do
  system("tar", "-xzf", archive, exception: true)
  Brain.new.install
  Brain.new.instance_eval(&Formula::FACTS.fetch(:test))
end
